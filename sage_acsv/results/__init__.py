"""The expansion and its views."""
