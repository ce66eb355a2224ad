"""How a layout file is known."""

import re
from pathlib import Path

FORMAT = "eulermotion-layout"
VERSION = 1

_SIGNATURE = re.compile(rb'"format"\s*:\s*"%s"' % FORMAT.encode())
_SNIFFED_BYTES = 1 << 16


def is_layout_file(path: Path) -> bool:
    """Whether the file calls itself a layout, near either end. Nothing is parsed."""
    try:
        if path.suffix.lower() != ".json" or not path.is_file():
            return False
        with path.open("rb") as file:
            head = file.read(_SNIFFED_BYTES)
            file.seek(max(0, path.stat().st_size - _SNIFFED_BYTES))
            # Without its zero bytes, the signature in UTF-16 is the same as in UTF-8.
            return bool(_SIGNATURE.search((head + file.read()).replace(b"\0", b"")))
    except OSError:
        return False
