"""Follows the tutorials as a reader would: saves each file, and types each command."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def follow(page, folder):
    """Gives all that the commands printed."""
    environment = os.environ | {"PATH": str(Path(sys.executable).parent), "COLUMNS": "200"}
    tutorial, output = (ROOT / "docs" / page).read_text(encoding="utf-8"), ""
    for name, language, text in re.findall(r"(?s)(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", tutorial):
        if language != "sh":
            (folder / name).write_text(text)
            continue
        for words in map(shlex.split, text.splitlines()):
            if words[0] == "cd":
                folder /= words[1]
                continue
            done = subprocess.run(
                words, cwd=folder, env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, done.stdout + done.stderr
            output += done.stdout
    return output


def test_the_task_with_no_python_passes_its_batch(tmp_path):
    assert "Contacts: 0. Fence breaches: 0." in follow("tutorial.md", tmp_path)
    example = {each.name: each.read_text() for each in (ROOT / "examples" / "sprint").iterdir()}
    assert {name: (tmp_path / name).read_text() for name in example} == example
    assert sum(text.count("\n") for text in example.values()) < 80


def test_the_first_skill_works_as_written(tmp_path):
    output = follow("first_skill.md", tmp_path)
    assert "8 passed" in output
    assert re.search(r"pass_ball\W+done; expects 100 points", output)
    assert "Contacts: 0. Fence breaches: 0." in output
    assert (tmp_path / "my-team" / "run.png").stat().st_size > 10_000
