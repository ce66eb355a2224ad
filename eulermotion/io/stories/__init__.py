"""Reading, drafting and timing stories. `telling.py` turns one into key frames."""
