"""MPEG-4 facial animation parameters (FAPs), in the text form that Xface and Greta use."""
