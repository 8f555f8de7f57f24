"""What the points contribute: residues and saddle-point series."""
