import pytest

from catlib.errors import InputError
from catlib.parameters.files import locate, read_params

TEXT = "# Scénario\nstorm: Béryl\nn: 1e5\n"


def read(tmp_path, content):
    (tmp_path / "p.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_params(tmp_path / "p.yaml", {"file"})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\t\n"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    content = TEXT.replace("\n", line_end).encode(encoding)
    assert read(tmp_path, content) == {"storm": "Béryl", "n": "1e5"}


@pytest.mark.parametrize("quote", ["", "'", '"'])
@pytest.mark.parametrize("path", [r"C:\Users\new\table.csv", r"data\new.csv", r"..\t.csv"])
def test_windows_paths_keep_their_backslashes(tmp_path, quote, path):
    assert read(tmp_path, f"file: {quote}{path}{quote}  # mine\n") == {"file": path}


def test_a_windows_path_is_found_on_any_system(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/new.csv").touch()
    assert locate("x", r"data\new.csv", "file", tmp_path) == str(tmp_path / "data/new.csv")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("n: 1\nm: 2\nn: 3\n", "line 3: n is set twice, first on line 1"),
        ("t: {a: 1, a: 2}\n", "a is set twice"),
        ("n = 1\n", "name: value"),
        ("n: [1\n", "line 2"),
        ("n: 1\n---\nn: 2\n", "line 2"),
        ("a: &a [1]\nb: [" + "*a, " * 20 + "]", "aliases"),
        (b"\x00\x01\x02", "not YAML"),
        pytest.param("#" * 2**21, "over 1 MB", id="huge"),
    ],
)
def test_faults_are_named(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_tags_build_no_objects(tmp_path):
    assert read(tmp_path, "n: !!python/object/apply:len [[1]]") == {"n": [["1"]]}


def test_an_empty_file_sets_nothing(tmp_path):
    assert read(tmp_path, "# nothing yet\n") == {}
