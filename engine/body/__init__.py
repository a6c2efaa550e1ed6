"""People's bodies: one skeleton, its clothes, and what moves it."""
