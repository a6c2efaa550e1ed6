"""Mathematics on whole meshes: fewer key meshes, shape spaces, and aligning two surfaces."""
