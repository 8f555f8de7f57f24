"""A formula beside the exact coefficients of its series."""
