"""The files of the Speedith prover come in, and states go out. Start at `meaning.py`."""
