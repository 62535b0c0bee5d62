"""The geometry of what is drawn: links, faces, plates and fault marks."""
