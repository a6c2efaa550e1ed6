"""Motion capture as data: skeletons, clips, and their compression."""
