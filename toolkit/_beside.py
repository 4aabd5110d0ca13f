"""The package of the modules that were found beside specs. Pickles name it, so it must stay here."""

import sys

from toolkit.compile.neighbours import NeighbourFinder

__path__: list[str] = []
sys.meta_path.insert(0, NeighbourFinder())
