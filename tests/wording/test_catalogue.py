"""Every message has its French. `python -m tests.wording.catalogue` brings the catalogue up to date."""

import gettext
from io import BytesIO
from string import Formatter

from tests.wording.catalogue import MO, compiled, messages_in_source, stored, untranslated

CATALOGUE = stored()


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def fields(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name} - {"count"}


def test_the_catalogue_has_exactly_the_messages_of_the_source():
    assert {each.id for each in CATALOGUE if each.id} == messages_in_source()


def test_every_message_is_translated():
    assert untranslated(CATALOGUE) == []


def test_a_translation_has_the_fields_of_its_message():
    for each in filter(lambda each: each.id, CATALOGUE):
        assert list(map(fields, forms(each.id))) == list(map(fields, forms(each.string))), each.id


def test_the_compiled_catalogue_is_current():
    shipped, fresh = (gettext.GNUTranslations(BytesIO(data)) for data in (MO.read_bytes(), compiled(CATALOGUE)))
    assert {**shipped._catalog, "": ""} == {**fresh._catalog, "": ""}
