"""Speech or typing -> an intent."""
