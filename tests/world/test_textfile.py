import pytest

from pilothouse.world.errors import InputError
from pilothouse.world.textfile import read_text


@pytest.fixture
def read(tmp_path):
    def run(raw, **options):
        (tmp_path / "file").write_bytes(raw)
        return read_text(tmp_path / "file", **options)

    return run


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_reads_what_editors_save(read, encoding, ending):
    assert read(f"name: jetée{ending}".encode(encoding)) == "name: jetée\n"


@pytest.mark.parametrize(
    ("encoding", "word"),
    [("windows-1252", "jetée"), ("GBK", "浮标"), ("Shift_JIS", "ブイ"), ("cp949", "부표")],
)
def test_xml_is_read_in_the_encoding_that_it_declares(read, encoding, word):
    text = f'<?xml version="1.0" encoding="{encoding}"?><a>{word}</a>'
    assert read(text.encode(encoding)) == text


def test_does_not_guess_a_code_page(read):
    with pytest.raises(InputError, match=r"file:2: byte 0xe9 .* save the file as UTF-8"):
        read("a: 1\nname: jetée\n".encode("cp1252"))


def test_a_markdown_fence_is_dropped_and_lines_keep_their_numbers(read):
    assert read(b"```yaml\r\na: 1\r\n```\r\n") == "\na: 1\n"


def test_has_a_size_limit(read):
    with pytest.raises(InputError, match="larger than the limit"):
        read(b"a" * 11, max_bytes=10)
