import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

COMMAND = Path(sys.executable).with_name("pilothouse")


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_it_serves_until_stopped_and_then_gives_its_result_track_and_journal(tmp_path, ending):
    options = [
        "--port",
        "0",
        "--speed",
        "50",
        "--tasks",
        "docking",
        "--json",
        "--track",
        "t.csv",
        "--log-dir",
        "log",
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([COMMAND, "serve", *options], cwd=tmp_path, **pipes) as server:
        try:
            url = next(line for line in server.stderr if line.startswith("console: ")).split()[1]
            assert url.startswith("http://127.0.0.1:")
            answer = httpx.post(f"{url}api/mission/start", trust_env=False, timeout=60)
            assert answer.json()["state"].startswith("autonomous.")
        finally:
            server.send_signal(ending)
        output, errors = server.communicate(timeout=60)
    assert (server.returncode, json.loads(output)["max_score"], "Traceback" in errors) == (
        0,
        400,
        False,
    )
    assert (tmp_path / "t.csv").read_text().startswith("t,lat,lon")
    assert "start, from 127.0.0.1" in (tmp_path / "log/journal.jsonl").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--host", "0.0.0.0"], "needs --token"),
        (["--token", "two words"], "no spaces"),
        (["--port", "70000"], "from 0 to 65535"),
        (["--speed", "nan"], "from 0.1 to 1000"),
        (["--port", "0", "missing.yaml"], "missing.yaml"),
    ],
)
def test_bad_options(pilothouse, words, cause):
    pilothouse("serve", *words, status=2)
    assert cause in pilothouse.stderr


def test_it_reports_to_the_judges_that_its_mission_names(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as judges:
        judges.settimeout(120)
        block = (
            f"{{protocol: robotx2022, host: 127.0.0.1, port: {judges.getsockname()[1]}, team: US}}"
        )
        (tmp_path / "m.yaml").write_text(f"format: 1\njudges: {block}\n")
        words = ["--port", "0", "--speed", "100", "--tasks", "scan_the_code", "--mission", "m.yaml"]
        with subprocess.Popen(
            [COMMAND, "serve", *words], cwd=tmp_path, stderr=subprocess.PIPE, text=True
        ) as server:
            try:
                url = next(line for line in server.stderr if line.startswith("console: ")).split()[
                    1
                ]
                httpx.post(f"{url}api/mission/start", trust_env=False, timeout=60)
                with judges.accept()[0] as link:
                    link.settimeout(60)
                    assert ",US," in next(
                        line for line in link.makefile() if line.startswith("$RXCOD")
                    )
                    assert httpx.get(f"{url}api/health", trust_env=False).json()["judges"]["ok"]
            finally:
                server.terminate()


def test_a_port_in_use(pilothouse):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        pilothouse("serve", "--port", taken.getsockname()[1], status=2)
    assert "cannot listen on 127.0.0.1" in pilothouse.stderr


def test_with_no_terminal_the_demo_ends_with_its_mission(tmp_path):
    words = [COMMAND, "demo", "--port", "0", "--tasks", "scan_the_code", "--speed", "1000"]
    done = subprocess.run(
        words, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300, check=True
    )
    assert "console: http://127.0.0.1:" in done.stderr
    assert "the code is right" in done.stdout
