"""The one point that matters for factors ``1 - P`` with P non-negative, with no elimination."""
