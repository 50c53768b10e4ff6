"""From the raw returns of LiDAR scanners to detections and outlines."""
