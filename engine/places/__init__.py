"""Shops, hotels, parks and other places: listing, finding and reaching them. See docs/places.md."""
