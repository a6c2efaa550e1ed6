"""Text -> audio and timed phonemes -> visemes -> blend weights."""
