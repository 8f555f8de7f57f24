"""Smooth points of a factor in closed form: found numerically, and proved minimal with balls."""
