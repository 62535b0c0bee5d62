"""From loose pieces or measured points to one closed outline."""
