"""Files come in through `read/`, and go out through `write/`."""
