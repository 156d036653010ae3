"""A coaxial cable catalogue that calculates its figures and prints datasheets.

The public names are those of `cablespec/library.py`; docs/library.md shows them at work. They are
loaded when the first is used, so that the command line starts quickly.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from cablespec.version import __version__ as __version__

if TYPE_CHECKING:
    from cablespec.library import *  # noqa: F403


def __getattr__(name: str) -> object:
    is_private = name.startswith("_") and name != "__all__"
    # `from cablespec import cli` asks here before it looks for a submodule.
    if not is_private and name.isidentifier() and not find_spec(f"{__name__}.{name}"):
        library = vars(import_module("cablespec.library"))
        public = {key: value for key, value in library.items() if not key.startswith("_")}
        globals().update(public, __all__=[*public, "__version__"])
    if name in globals():
        return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
