"""The actions of `everstreet head`."""
