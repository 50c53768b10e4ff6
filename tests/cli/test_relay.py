import signal
import socket
import subprocess

import httpx
import pytest

from tests.cli.test_serve import COMMAND
from tests.station.conftest import station  # noqa: F401


def test_the_installed_relay_carries_a_served_boats_reports(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as judges:
        judges.settimeout(120)
        block = "{protocol: robotx2022, host: 127.0.0.1, port: 1, team: US, relay: true}"
        (tmp_path / "m.yaml").write_text(f"format: 1\njudges: {block}\n")
        words = [
            "--port",
            "0",
            "--speed",
            "100",
            "--tasks",
            "scan_the_code",
            "--mission",
            "m.yaml",
            "--token",
            "s3cret",
        ]
        with subprocess.Popen(
            [COMMAND, "serve", *words], cwd=tmp_path, stderr=subprocess.PIPE, text=True
        ) as server:
            try:
                console = next(e for e in server.stderr if e.startswith("console: ")).split()[1]
                start = f"{console.partition('#')[0]}api/mission/start"
                token = {"Authorization": "Bearer s3cret"}
                httpx.post(start, headers=token, trust_env=False, timeout=60)
                words = [console, "--judges", f"127.0.0.1:{judges.getsockname()[1]}"]
                relay = subprocess.Popen([COMMAND, "relay", *words], stdout=subprocess.PIPE)
                try:
                    with judges.accept()[0] as link:
                        link.settimeout(60)
                        assert ",US," in next(e for e in link.makefile() if e.startswith("$RXCOD"))
                finally:
                    relay.send_signal(signal.SIGINT)
                    said = relay.communicate(timeout=60)[0]
                assert (relay.returncode, b"judges: connected" in said) == (0, True)
            finally:
                server.terminate()


@pytest.mark.parametrize(
    ("token", "cause"), [("wrong", "token is missing or wrong"), ("right", "'relay: true'")]
)
def test_a_station_that_will_never_do_ends_it(pilothouse, station, token, cause):  # noqa: F811
    pilothouse("relay", station(token="right").url, "--token", token, status=2)
    assert cause in pilothouse.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["ftp://127.0.0.1"], "http://HOST:PORT"),
        (["127.0.0.1:port"], "http://HOST:PORT"),
        (["127.0.0.1:1", "--judges", "127.0.0.1"], "HOST:PORT"),
        (["127.0.0.1:1", "--judges", "127.0.0.1:70000"], "HOST:PORT"),
    ],
)
def test_bad_options(pilothouse, words, cause):
    pilothouse("relay", *words, status=2)
    assert cause in pilothouse.stderr
