"""Drawing heads, picking their landmarks and reducing their key meshes."""
