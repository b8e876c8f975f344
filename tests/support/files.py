"""Writing small input files, and catching their refusal."""

import pytest

from catlib.errors import InputError


def write(folder, content, name="table.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def refusal_of(function, *arguments, **named):
    with pytest.raises(InputError) as caught:
        function(*arguments, **named)
    return str(caught.value)


def caveats(caplog):
    """The warnings that a report shows in its answer."""
    return " ".join(r.getMessage() for r in caplog.records if getattr(r, "in_answer", False))
