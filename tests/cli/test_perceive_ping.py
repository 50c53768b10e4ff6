import json

import pytest
from scipy.io import wavfile
from typer.testing import CliRunner

from pilothouse.cli.main import app
from pilothouse.world.errors import InputError
from tests.perception.acoustics.waves import PAIR, RATE, TETRAHEDRON, noisy, wave


@pytest.fixture(autouse=True)
def recordings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    two = wave(TETRAHEDRON, -60, 20) + wave(TETRAHEDRON, 100, khz=57, start=0.05)
    wavfile.write("four.wav", RATE, noisy(two).T)
    wavfile.write("pair.wav", RATE, noisy(wave(PAIR, 20)).T)
    (tmp_path / "pair.yaml").write_text("elements:\n  - [0, -0.009, 0]\n  - [0, 0.009, 0]\n")
    (tmp_path / "mm.yaml").write_text("elements:\n  - [0, -9, 0]\n  - [0, 9, 0]\n")
    (tmp_path / "slow.yaml").write_text("band_khz: [25, 40]\nsample_rate: 48000\n")


def ping(*words):
    return CliRunner().invoke(app, ["perceive", "ping", *words], catch_exceptions=False).stdout


def test_the_command_reports_and_draws(pilothouse, tmp_path):
    (capture,) = pilothouse("perceive", "ping", "four.wav", "--json", "--plot", "ping.png")
    (heard,) = capture["pings"]
    angles = [heard[name] for name in ("frequency_khz", "bearing_deg", "elevation_deg")]
    assert angles == pytest.approx([30, -60, -20], abs=1.5)
    assert "default tetrahedron" in pilothouse.stderr
    assert (tmp_path / "ping.png").read_bytes().startswith(b"\x89PNG")


def test_a_frequency_picks_one_pinger_even_outside_the_band():
    (capture,) = json.loads(ping("four.wav", "--boat", "wamv", "--frequency-khz", "57", "--json"))
    assert [round(each["frequency_khz"]) for each in capture["pings"]] == [57]
    assert "no ping" in ping("four.wav", "--frequency-khz", "32")


@pytest.mark.parametrize(
    "array", ["pair.yaml", "0,-0.009,0; 0,0.009,0", "[[0,-9e-3,0],[0,9e-3,0]]"]
)
def test_a_pair_gives_both_bearings(array):
    ((heard,),) = (
        each["pings"] for each in json.loads(ping("pair.wav", "--array", array, "--json"))
    )
    assert [heard["bearing_deg"], *heard["other_bearings_deg"]] == pytest.approx([20, 160], abs=1)
    assert heard["elevation_deg"] is None


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("pair.wav", "pair.wav: has 2 channels, but no array is given and the default has 4"),
        ("four.wav --array pair.yaml", "the array has 2 elements"),
        ("pair.wav --array mm.yaml", "mm.yaml:3: elements 1 and 2 are 18 m apart; give metres"),
        ("four.wav --array slow.yaml", "slow.yaml:2: .* too slow for 40 kHz"),
        ("pair.wav --array 0,0,0;0,0,0.01", "one vertical line"),
        ("pair.wav --array 0,0,0", "2 to 16 elements"),
        ("pair.wav --array 0,0;0,1", "forward, right and down"),
        ("four.wav --rate 192", "holds nothing above"),
        ("four.wav --rate 0", "--rate 0"),
        ("four.wav --frequency-khz 30000", "give kilohertz"),
        ("four.wav --boat wamv --array pair.yaml", "keep one"),
        ("absent.wav", "absent.wav: cannot be read"),
    ],
)
def test_bad_input_is_explained(words, message):
    with pytest.raises(InputError, match=message):
        ping(*words.split())
