"""canAda's messages are in the toolkit's catalogue, which is no part of its public API. Only this file reaches it.

A message that the catalogue lacks, such as one that you add to a copy, is said as it is written.
"""

from toolkit.cli.language import LANG_HELP, language_in, lend_catalogue
from toolkit.host.files import file_error
from toolkit.text.catalogue import LANGUAGES, say, say_count, speaking, to_say, translated

__all__ = [
    "LANGUAGES",
    "LANG_HELP",
    "file_error",
    "language_in",
    "lend_catalogue",
    "say",
    "say_count",
    "speaking",
    "to_say",
    "translated",
]
