import math

import pytest

from pilothouse.world import csvfile
from pilothouse.world.errors import InputError

CLEAN = "t,yaw_rate\n0.5,-1.25\n1,2e-1\n"


@pytest.fixture
def read(tmp_path):
    def run(text, encoding="utf-8", warn=pytest.fail):
        path = tmp_path / "log.csv"
        path.write_bytes(text.encode(encoding))
        return csvfile.read_table(path, ["t", "yaw_rate"], warn)

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n\n,\n"),
        "Harbour trials, day 2; calm\n\n" + CLEAN,
        f"```csv\n{CLEAN}```\n",
        "# " + CLEAN + "# stopped\n",
        ' T , Yaw Rate\n"0,5", "-1,25"\n1,"0,2"',
    ],
)
def test_reads_as_people_save_it(read, text, encoding):
    table = read(text, encoding)
    assert (table.seconds("t"), table.numbers("yaw_rate")) == ([0.5, 1], [-1.25, 0.2])


def test_blanks_are_missing_readings(read):
    assert all(map(math.isnan, read("t,yaw_rate\n1,\n2,NaN\n").numbers("yaw_rate")))


@pytest.mark.parametrize(
    "times",
    [
        ("2025-06-30T23:59:59.5Z", "2025-07-01T02:00:01+02:00"),
        ("2025-06-30 23:59:59.5", "2025-07-01 00:00:01"),
        ("23:59:59.5", "00:00:01"),
    ],
)
def test_reads_timestamps(read, times):
    first, second = read("\n".join(["t", *times])).seconds("t")
    assert second - first == pytest.approx(1.5)


def test_a_last_row_cut_short_is_left_out_with_a_warning(read):
    warnings = []
    assert read(CLEAN + "1.", warn=warnings.append).numbers("t") == [0.5, 1]
    assert "log.csv:4: the last row is cut short" in warnings[0]


def test_a_row_of_units_is_left_out_with_a_warning(read):
    warnings = []
    table = read(CLEAN.replace("\n", "\ns,1/s\n", 1), warn=warnings.append)
    assert table.numbers("t") == [0.5, 1]
    assert "log.csv:2: this row of units" in warnings[0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("t,x\n1,2\n#DIV/0!,3\n", 3, "'#DIV/0!'; write a number"),
        ("", None, "is empty"),
        ("title\nt,x\n", 2, "no rows"),
        ("t,x\n\n1,2\n2 s,3\n", 4, "'2 s'; write a number"),
        ("t,x\n1e999,2\n", 2, "write a number"),
        ("t,x\n0,5,2\n", 2, "3 cells, but the header has 2"),
        ("t,x\n1\n2,3\n", 2, "1 cells"),
        ("t;x\n1,500;2\n", 2, "decimal commas"),
        ("t;x\n0,5;1.500\n", 2, "decimal commas"),
        ("t,T\n1,2\n", 1, "2 columns are named"),
        ('t,x\n1,"2\n3,4\n5,6\n', 2, "quote is not closed"),
        ("t,x\n01/02/2025 10:00:00,2\n", 2, "2025-06-30"),
    ],
)
def test_bad_or_ambiguous_files_name_their_line(read, text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read(text).seconds("t")
    assert raised.value.line == line


def test_has_a_size_limit(read, monkeypatch):
    monkeypatch.setattr(csvfile, "MAX_CSV_BYTES", 10)
    with pytest.raises(InputError, match="larger than the limit"):
        read(CLEAN)
