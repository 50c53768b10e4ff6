"""Follows the tutorial as a reader would: saves each file, and types each command."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

TUTORIAL = (Path(__file__).parents[1] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def test_the_tutorial_works_as_written(tmp_path):
    environment = os.environ | {"PATH": str(Path(sys.executable).parent), "COLUMNS": "200"}
    folder, output = tmp_path, ""
    for name, language, text in re.findall(r"(?s)(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", TUTORIAL):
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
    assert "6 passed" in output
    assert re.search(r"pass_ball\W+done; expects 100 points", output)
    assert "Contacts: 0. Fence breaches: 0." in output
    assert (folder / "run.png").stat().st_size > 10_000
