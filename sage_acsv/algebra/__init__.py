"""Exact algebra that knows nothing of asymptotics."""
