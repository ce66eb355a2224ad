"""Where things are kept between runs."""

from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """The user's own. It may not exist yet, and losing it loses no work."""
    return platformdirs.user_cache_path("eulermotion", appauthor=False)
