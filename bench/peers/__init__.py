"""Other libraries that are timed beside fugax."""
