"""Work on shapes and their faces. It knows nothing of rules, or of the machine."""
