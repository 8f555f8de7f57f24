"""Singularity analysis in one variable: find the singularities, expand there, and transfer."""
