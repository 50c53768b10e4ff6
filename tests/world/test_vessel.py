import pytest

from pilothouse.world.boat_file import SHIPPED_BOATS, load_boat
from pilothouse.world.errors import InputError

BOAT = """format: 1
name: punt
hull: {length: 1.5, beam: 0.8}
dynamics:
  mass: 30
  yaw_inertia: 5
  linear_drag: {surge: 8, sway: 30, yaw: 6}
  windage: {surge: 0.1}
thrusters:
  - {name: port, forward: -0.6, right: -0.3, max_forward: 50, max_reverse: 40, lag: 0.1}
  - {name: starboard, forward: -0.6, right: 0.3, max_forward: 50, max_reverse: 40}
sensors:
  gps: {forward: -0.2}
  cameras: [{name: bow}, {name: aft, bearing_deg: 180}]
handling: {margin: 1, least_margin: 0.4}
"""


@pytest.mark.parametrize("name", [path.stem for path in SHIPPED_BOATS.glob("*.yaml")])
def test_shipped_boats_load_by_name(name):
    assert load_boat(name.upper()).name == name


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("thrusters", "thruster", 9, "did you mean 'thrusters'"),
        ("  yaw_inertia: 5\n", "", 4, "'yaw_inertia' is missing"),
        ("mass: 30", "mass: 30 kg", 5, "no unit"),
        ("mass: 30", "mass: true", 5, "should be a number, not true"),
        ("mass: 30", "mass: .nan", 5, "should be a number"),
        ("mass: 30", "mass: 1e999", 5, "finite"),
        ("mass: 30", "mass: 0.03", 5, "'mass' is far too small"),
        ("yaw: 6", "yaw: 6000", 6, "'yaw_inertia' is far too small"),
        ("sway: 30", "sway: 0", 7, "'sway' needs linear or quadratic drag"),
        ("surge: 0.1", "surge: 100", 8, "windage is far too large"),
        ("max_reverse: 40,", "max_reverse: -40,", 10, "greater than or equal to 0"),
        ("lag: 0.1", "lag: 100", 10, "less than or equal to 5"),
        ("right: 0.3", "right: 30", 11, "far outside the hull"),
        ("right: -0.3", "right: 0.3", 9, "cannot steer; 'right' is negative to port"),
        ("starboard", "Port", 11, "'port' is used twice"),
        ("forward: -0.2", "forward: -20", 13, "far outside the hull"),
        ("aft", "bow", 14, "'bow' is used twice"),
        ("least_margin: 0.4", "least_margin: 4", 15, "cannot be more than 'margin'"),
        ("format: 1", "format: 2", 1, "newer than this Pilothouse reads"),
        ("format: 1\n", "", 1, "needs the line 'format: 1'"),
    ],
)
def test_mistakes_name_their_line(tmp_path, old, new, line, cause):
    (tmp_path / "boat.yaml").write_text(BOAT.replace(old, new))
    with pytest.raises(InputError, match=rf"boat\.yaml:{line}: .*{cause}"):
        load_boat(str(tmp_path / "boat.yaml"))
