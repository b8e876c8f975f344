import pytest

from tests.support.runs import catlib
from tests.support.toy import write_toy


@pytest.fixture
def cli(tmp_path):
    """Calls `catlib` in a folder that holds the study `toy`."""
    write_toy(tmp_path / "notebooks" / "toy.ipynb")
    return lambda *arguments: catlib(*arguments, cwd=tmp_path)
