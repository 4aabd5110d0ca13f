"""canAda's messages are in the toolkit's catalogue, which is no part of its public API. Only this file reaches it.

A message that the catalogue lacks, such as one that you add to a copy, is said as it is written.
"""

from toolkit.text.catalogue import say, say_count, to_say, translated

__all__ = ["say", "say_count", "to_say", "translated"]
