"""Reading modders' heads, and what comes with them."""
