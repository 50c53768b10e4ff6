import re
from pathlib import Path


def test_the_manuals_example_prints_what_it_says(capsys):
    manual = (Path(__file__).parents[3] / "docs/trees.md").read_text(encoding="utf-8")
    example = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    exec(example, {"__name__": "example"})
    assert capsys.readouterr().out == example.rpartition("# ")[2]
