"""Each task: its settings, its ready check and its tree."""

from pathlib import Path

TREES = Path(__file__).parents[2] / "trees"
