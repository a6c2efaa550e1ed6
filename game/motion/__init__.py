"""The actions of `everstreet motion`."""
