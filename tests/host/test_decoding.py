import io

import pytest

import toolkit
from toolkit.host.files import write
from toolkit.text.decoding import decode
from toolkit.text.feeds import ByteFeed

TEXT = "S -> été\n  | fin\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_and_streams_read_the_same_however_they_were_saved(encoding, line_end):
    data = TEXT.replace("\n", line_end).encode(encoding)
    notes = []
    stream = ByteFeed(io.BytesIO(data), "x.g", raw=False, tell=notes.append)
    assert decode(data, "x.g", tell=notes.append).text == stream.read() == TEXT
    assert ["Windows-1252" in note.message for note in notes] == [True, True] * (encoding == "cp1252")


def test_a_source_is_never_overwritten(tmp_path):
    source, link = tmp_path / "x.l", tmp_path / "link.c"
    source.write_text("spec")
    link.symlink_to(source)
    with pytest.raises(toolkit.FileError):
        write(link, b"output", [source])
    assert source.read_text() == "spec"
