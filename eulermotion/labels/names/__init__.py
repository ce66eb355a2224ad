"""The names of sets: their wording, their size, and their places through a sequence."""
