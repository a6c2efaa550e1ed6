"""The packs that ship, and the code that reads and checks packs. See docs/packs.md."""
