"""Every option of reading, laying out and saving, in `table.py`.

The command line imports this folder, so it stays light.
"""
