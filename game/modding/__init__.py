"""The actions of `everstreet mod`, one to a module, and reloading packs in the game."""
