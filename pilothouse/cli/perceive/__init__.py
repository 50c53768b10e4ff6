"""`pilothouse perceive`: runs one perception pipeline on recorded files."""
