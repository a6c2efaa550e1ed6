"""Seeing and hearing other players' guides, and showing them one's own."""
