"""CGA rule files -> a flat program -> building meshes. See docs/rules.md."""
