"""The drivers of the sensors that feed the pipelines: Velodynes, cameras and audio."""
