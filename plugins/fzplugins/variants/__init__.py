"""Problem variants: further rules of a shop."""
