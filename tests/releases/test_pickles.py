"""What release 0.1.0 pickled still loads, and what is pickled today does not depend on where the code lives."""

import io
import pickle
import pickletools
import subprocess
import sys

import pytest

import toolkit
from tests.releases.samples import CHECKS, PICKLES, library_objects, write_standalone

LOAD_THEN_CHECK = """
import pickle, runpy, sys
path, name, samples = sys.argv[1:]
assert "toolkit" not in sys.modules
loaded = pickle.loads(open(path, "rb").read())
runpy.run_path(samples)["CHECKS"][name](loaded)
"""
LIBRARY_NAMES = [name for name in CHECKS if name != "standalone_tree"]


@pytest.fixture(scope="module")
def beside_standalone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("standalone")
    write_standalone(folder)
    return folder


@pytest.fixture(scope="module")
def objects():
    return library_objects()


@pytest.mark.parametrize("name", CHECKS)
def test_an_old_pickle_loads_in_a_fresh_process(name, beside_standalone):
    arguments = [PICKLES / f"{name}.pickle", name, PICKLES.with_name("samples.py")]
    subprocess.run([sys.executable, "-c", LOAD_THEN_CHECK, *arguments], cwd=beside_standalone, check=True)


@pytest.mark.parametrize("name", LIBRARY_NAMES)
def test_an_old_pickle_loads_and_can_be_pickled_again(name):
    loaded = pickle.loads((PICKLES / f"{name}.pickle").read_bytes())
    again = pickle.dumps(loaded)
    CHECKS[name](loaded)
    CHECKS[name](pickle.loads(again))


def names_in(data):
    """Up to protocol 3, each class or function is spelt out in one opcode."""
    return {tuple(argument.split()) for code, argument, _ in pickletools.genops(data) if code.name == "GLOBAL"}


@pytest.mark.parametrize("name", LIBRARY_NAMES)
def test_a_new_pickle_holds_public_names_only(name, objects):
    data = pickle.dumps(objects[name])
    names = names_in(pickle.dumps(objects[name], protocol=3))

    class Listing(pickle.Unpickler):  # the usual protocol finds its names as it runs
        def find_class(self, module, name):
            names.add((module, name))
            return super().find_class(module, name)

    CHECKS[name](Listing(io.BytesIO(data)).load())
    ours = {(module, each) for module, each in names if module.partition(".")[0] not in sys.stdlib_module_names}
    assert ours and ours <= {("toolkit", each) for each in toolkit.__all__}
