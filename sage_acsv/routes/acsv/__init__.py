"""The paper's route, in several variables."""
