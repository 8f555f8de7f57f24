"""From a problem to its smallest model, and from classes of n in it back to terms."""
