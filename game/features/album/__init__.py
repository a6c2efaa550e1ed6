"""The album of landmarks and kinds of place."""
