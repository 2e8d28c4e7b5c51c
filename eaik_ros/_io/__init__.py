"""Text as people save and type it, and files written whole."""
