import pytest

from pilothouse.executive.tree import Palette, Status, limits, load_tree, parse_tree
from pilothouse.world.clock import SimClock
from pilothouse.world.errors import InputError
from tests.executive.tree.rig import document

OK = "<AlwaysSuccess/>"


def write(path, includes=(), body=OK):
    """A file with one tree, named like the file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = "".join(f'\n<include path="{include}"/>' for include in includes)
    tree = f'<BehaviorTree ID="{path.stem}">{body}</BehaviorTree>'
    path.write_text(f'<root BTCPP_format="4">{lines}{tree}</root>')
    return path


def test_the_including_folder_comes_before_include_dirs(tmp_path):
    main = write(tmp_path / "own/main.xml", ["dock.xml"], '<SubTree ID="dock"/>')
    write(tmp_path / "shared/dock.xml", body="<AlwaysFailure/>")

    def result():
        blueprint = load_tree(main, Palette(), include_dirs=[tmp_path / "shared"])
        return blueprint.build(SimClock()).tick()

    assert result() is Status.FAILURE
    write(tmp_path / "own/dock.xml")
    assert result() is Status.SUCCESS


def test_a_file_included_twice_is_read_once(tmp_path):
    write(tmp_path / "base.xml")
    write(tmp_path / "parts/left.xml", ["../base.xml"])
    main = write(tmp_path / "main.xml", ["parts\\left.xml", "base.xml"], '<SubTree ID="base"/>')
    assert load_tree(main, Palette()).warnings == ()


def test_a_ros_package_is_the_enclosing_folder_of_that_name(tmp_path):
    write(tmp_path / "boat_bt/shared/dock.xml")
    main = write(
        tmp_path / "boat_bt/trees/main.xml", ['shared/dock.xml" ros_pkg="boat_bt'], "<dock/>"
    )
    assert len(list(load_tree(main, Palette()).walk())) == 2


def test_a_fault_names_the_included_file(tmp_path):
    broken = write(tmp_path / "dock.xml", body="\n\n<Nope/>")
    with pytest.raises(InputError) as refusal:
        load_tree(write(tmp_path / "main.xml", ["dock.xml"]), Palette())
    assert (refusal.value.file, refusal.value.line) == (str(broken), 3)


def test_a_missing_include(tmp_path):
    write(tmp_path / "dock.xml")
    with pytest.raises(InputError, match=r"main.xml:2: .*'dok.xml' was not found; did you mean"):
        load_tree(write(tmp_path / "main.xml", ["dok.xml"]), Palette())


def test_an_include_loop(tmp_path):
    write(tmp_path / "b.xml", ["./a.xml"])
    with pytest.raises(InputError, match=r"b.xml:2: .* loop: a.xml -> b.xml -> a.xml"):
        load_tree(write(tmp_path / "a.xml", ["b.xml"]), Palette())


def test_includes_too_deep_or_too_many(tmp_path):
    names = [f"{number}.xml" for number in range(limits.MAX_FILES + 1)]
    for name, following in zip(names, names[1:20] + [""] * len(names), strict=False):
        write(tmp_path / name, [following] if following else [])
    with pytest.raises(InputError, match="nested deeper than the limit of 16"):
        load_tree(tmp_path / names[0], Palette())
    with pytest.raises(InputError, match="limit of 256 files"):
        load_tree(write(tmp_path / "wide.xml", names[::-1]), Palette())


def test_files_too_large_alone_or_together(tmp_path):
    for name in "abc":
        write(tmp_path / f"{name}.xml", body=OK + " " * 3 * 2**20)
    with pytest.raises(InputError, match="limit of 8 MiB in all"):
        load_tree(write(tmp_path / "main.xml", ["a.xml", "b.xml", "c.xml"]), Palette())
    with pytest.raises(InputError, match="larger than the limit of 4 MiB"):
        load_tree(write(tmp_path / "big.xml", body=" " * limits.MAX_FILE_BYTES), Palette())


def calls(levels, width, last=OK):
    """Trees that each call the next `width` times."""
    bodies = [f'<SubTree ID="T{level + 1}" _autoremap="1"/>' * width for level in range(levels)]
    trees = "".join(
        f'<BehaviorTree ID="T{level}"><Sequence>{body}</Sequence></BehaviorTree>'
        for level, body in enumerate([*bodies, last])
    )
    return document('<SubTree ID="T0"/>', trees)


MANY_KEYS = '<Script code="{}"/>'.format("+".join(f"k{number}" for number in range(500)))
MANY_ATTRIBUTES = " ".join(f'a{number}=""' for number in range(300))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE r [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><root>&b;</root>', "entities"),
        (document("<Inverter>" * 5000 + OK + "</Inverter>" * 5000), "deeper than 256"),
        (calls(levels=2000, width=1), "deeper than the limit of 256"),
        (calls(levels=30, width=10), "limit of 20000 nodes"),
        (calls(levels=3, width=10, last=MANY_KEYS), "uses keys more than the limit"),
        (document(f"<Sequence>{OK * 60_000}</Sequence>"), "limit of 50000 elements"),
        (document(f"<Sleep {MANY_ATTRIBUTES}/>"), "limit of 256 attributes"),
    ],
    ids=lambda value: value[-24:],
)
def test_files_past_a_limit_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_tree(text, Palette())
