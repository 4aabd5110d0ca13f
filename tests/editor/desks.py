"""Asks the service for specs directly. In a text, ¦ marks the cursor."""

from toolkit import Document
from toolkit.editor.service import Desk
from toolkit.editor.specs.renaming import edited
from toolkit.editor.specs.service import SpecService
from toolkit.text.joined import in_its_file


class Editing:
    """The files are open, in a folder that need not exist."""

    def __init__(self, files, folder="/no/such/folder", **settings):
        self.documents = {name: Document(text.replace("¦", ""), f"{folder}/{name}") for name, text in files.items()}
        self.desk = Desk({each.name: each for each in self.documents.values()}, settings=settings)
        self.service = SpecService()
        self.cursor = next(((self.documents[n], text.index("¦")) for n, text in files.items() if "¦" in text), None)

    def ask(self, ability, *more):
        return getattr(self.service, ability)(self.desk, *self.cursor, *more)

    def of(self, name, ability):
        return list(getattr(self.service, ability)(self.desk, self.documents[name]))

    def diagnostics(self):
        return {name.rpartition("/")[2]: list(told) for name, told in self.service.diagnostics(self.desk)}

    def renamed(self, name):
        edits = self.ask("rename", name)
        return {short: edited(each, edits).text for short, each in self.documents.items()}


def places(spans):
    return [f"{each.document.name.rpartition('/')[2]}:{each.line}:{each.text}" for each in map(in_its_file, spans)]
