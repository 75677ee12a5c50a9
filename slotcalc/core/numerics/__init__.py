"""Searches and fits that know no physics."""
