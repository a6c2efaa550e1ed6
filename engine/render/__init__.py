"""Arrays -> a Panda3D scene. The only part of the engine that imports Panda3D."""
