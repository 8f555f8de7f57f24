"""Functions in closed form: their expression trees, series and equations."""
