"""The permittivity of a sample in front of a short, by the method of Roberts and von Hippel."""
