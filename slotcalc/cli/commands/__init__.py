"""One module a command: it reads its options, calls the API and prints the result."""
