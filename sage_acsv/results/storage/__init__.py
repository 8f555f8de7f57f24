"""Results as plain versioned data."""
