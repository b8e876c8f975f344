import pytest

from catlib.errors import InputError
from catlib.io.correlation import read_correlation


def read(folder, text):
    (folder / "matrix.csv").write_text(text)
    return read_correlation(folder / "matrix.csv", ["a", "b", "c"])


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c\n1,0.1,0.2\n0.1,1,0.3\n0.2,0.3,1\n",
        ",c,a,b\nc,1,0.2,0.3\na,0.2,1,0.1\nb,0.3,0.1,1\n",
        "region;a;b;c\na;1;;\nb;0,1;1;\nc;0,2;0,3;1\n",
    ],
)
def test_layouts(tmp_path, text):
    assert read(tmp_path, text).to_numpy().tolist() == [[1, 0.1, 0.2], [0.1, 1, 0.3], [0.2, 0.3, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,c\n1,0,0\n0,1,0\n", "expected 3 rows"),
        ("a,b,c\n0,1,0\n1,0,0\n0,0,1\n", "order of the columns"),
        ("a,b,c\n1,0.5,0\n0.4,1,0\n0,0,1\n", "row 3.*both sides"),
        ("a,b,c\n1,,0\n,1,0\n0,0,1\n", "row 3.*empty cell"),
        ("a,b,c\n1,50,0\n50,1,0\n0,0,1\n", "row 3"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
