"""Every documented sample, saved in every form, gives what the clean file gives."""

import shutil

import pytest

from tests.support.samples import READERS, SAMPLES, content
from tests.support.saved_forms import FORMS, read_rows


def test_every_sample_has_a_reader_here_and_is_in_the_manual():
    samples = {path.relative_to(SAMPLES).as_posix() for path in SAMPLES.rglob("*.csv")}
    assert samples == {f"{name}.csv" for name in READERS}
    manual = (SAMPLES.parent / "inputs.md").read_text(encoding="utf-8")
    assert [name for name in samples if f"(samples/{name})" not in manual] == []


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("sample", READERS)
def test_each_form_gives_the_same_result(tmp_path, sample, form):
    clean, saved = tmp_path / "clean.csv", tmp_path / form
    shutil.copy(SAMPLES / f"{sample}.csv", clean)
    saved.write_bytes(FORMS[form](read_rows(clean)))
    assert content(READERS[sample](saved)) == content(READERS[sample](clean))
