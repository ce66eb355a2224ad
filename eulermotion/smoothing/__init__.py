"""A valid drawing becomes a better one."""

METHODS = ("round", "eulersmooth", "fast-climber", "random-climber")
