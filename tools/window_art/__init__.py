"""The pictures that `tools/draw_windows.py` draws."""
