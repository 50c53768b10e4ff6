import json
import subprocess
import sys
from pathlib import Path

import pytest

COMMAND = str(Path(sys.executable).with_name("pilothouse"))


@pytest.fixture
def pilothouse(tmp_path):
    """Runs the installed command in an empty folder. With `--json`, gives what it printed."""

    def run(*arguments, status=0, **options):
        words = [COMMAND, *map(str, arguments)]
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, **options)
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        run.stderr = done.stderr
        return json.loads(done.stdout) if "--json" in words else done.stdout

    return run
