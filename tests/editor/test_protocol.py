"""`toolkit lsp`, as an editor sees it."""

from tests.editor.client import Client


def test_diagnostics_follow_the_buffer():
    with Client("-m", "toolkit", "lsp", "--stdio") as client:
        client.open("untitled:a.g", "s : a b ;\na : 'x' ;\n")
        assert "b has no rule" in client.diagnostics("untitled:a.g")[0]["message"]
        client.change("untitled:a.g", "", (0, 6), (0, 7))
        assert client.diagnostics("untitled:a.g") == []
        client.close("untitled:a.g")
        assert client.diagnostics("untitled:a.g") == []
