import pytest

from pilothouse.world.boat_file import find_boat
from tests.sim.courses import COURSE_FILE

FILES = {
    "course.yaml": COURSE_FILE.rpartition("  - {task: scan")[0],
    "boat.yaml": find_boat("small").read_text(),
    "mission.yaml": "format: 1\ntasks:\n  - task: navigation_gates\n    attempts: 3\n",
}


@pytest.mark.parametrize(
    ("file", "right", "wrong"),
    [
        ("course.yaml", "time_limit", "time_limt"),
        ("course.yaml", "light_tower", "lighttower"),
        ("boat.yaml", "max_reverse", "max_revers"),
        ("mission.yaml", "attempts", "atempts"),
        ("mission.yaml", "navigation_gates", "navigation_gate"),
    ],
)
def test_a_typo_gives_one_error_before_anything_moves(pilothouse, tmp_path, file, right, wrong):
    for name, text in (FILES | {file: FILES[file].replace(right, wrong)}).items():
        (tmp_path / name).write_text(text)
    inputs = ("course.yaml", "--boat", "boat.yaml", "--mission", "mission.yaml")
    assert pilothouse("run", *inputs, "--track", "track.csv", "--log-dir", "logs", status=2) == ""
    line = FILES[file].partition(right)[0].count("\n") + 1
    (error,) = pilothouse.stderr.splitlines()
    assert error.startswith(f"error: {file}:{line}: ")
    assert error.endswith(f"'{wrong}'; did you mean '{right}'?")
    assert {path.name for path in tmp_path.rglob("*") if path.is_file()} == set(FILES)


@pytest.mark.parametrize(
    ("words", "error"),
    [
        (("gone.yaml",), "gone.yaml: cannot be read: No such file"),
        (("--boat", "wamw"), "did you mean 'wamv'?"),
        (("--fault", "gsp@5"), "did you mean 'gps'?"),
    ],
)
def test_a_mistyped_argument_gives_one_error(pilothouse, words, error):
    assert pilothouse("run", *words, status=2) == ""
    (said,) = pilothouse.stderr.splitlines()
    assert error in said
