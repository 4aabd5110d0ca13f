"""Each command line that worked with release 0.1.0 still gives at least what it gave."""

import pytest

from tests.releases.commands import outcome_of, prepare, read_record

RECORDED = read_record()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("inputs")
    prepare(path)
    return path


@pytest.mark.parametrize("line", RECORDED)
def test_command(line, folder, need):
    if line.startswith(("canada build", "toolkit run c.l")):
        need("cc")
    if "--format svg" in line:
        need("dot")
    then, now = RECORDED[line], outcome_of(line, folder)
    assert now.status == then.status
    assert now.files >= then.files
    assert now.keys >= then.keys
