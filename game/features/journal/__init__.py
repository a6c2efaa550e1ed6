"""The journal, where scripts put finds and final scores."""
