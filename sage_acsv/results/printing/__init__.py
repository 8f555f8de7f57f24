"""The formula for people to read, in text and in LaTeX."""
