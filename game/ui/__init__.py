"""What is drawn over the city: the overlay, panels, notices, text and menus."""
