"""A valid drawing becomes a better one."""
