"""States become key frames, and key frames become motion."""
