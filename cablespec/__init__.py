"""A coaxial cable catalogue that calculates its figures and prints datasheets.

These names are the library's public interface; docs/library.md shows them at work. Each is
loaded when first used, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from cablespec.version import __version__

if TYPE_CHECKING:
    from cablespec.engineering.check import check
    from cablespec.engineering.design import design
    from cablespec.engineering.explain import explain
    from cablespec.engineering.results import calculate
    from cablespec.model.cable import Cable
    from cablespec.model.construction import construct
    from cablespec.model.parsing import parse_cable
    from cablespec.model.snapshot import Snapshot
    from cablespec.operations.cables import copy_cable, remove_cables, rename_cable, save_cable
    from cablespec.operations.company import set_company
    from cablespec.operations.exporting import export_files
    from cablespec.operations.finding import find_cables
    from cablespec.operations.importing import import_files
    from cablespec.operations.issuing import diff_since_issue, issue_specification, list_issued
    from cablespec.operations.materials import add_material, remove_material, set_material
    from cablespec.operations.measuring import calibrate_cable, write_touchstone
    from cablespec.operations.merging.merge import load_cable
    from cablespec.operations.publishing import build_sheets
    from cablespec.physics.choices import Model, Unknown
    from cablespec.sheets.book import make_book
    from cablespec.store.catalogue import Catalogue
    from cablespec.store.starter import starter_snapshot
    from cablespec.support.problems import CablespecError, InputError

_HOMES = {
    "model.cable": ["Cable"],
    "model.construction": ["construct"],
    "model.parsing": ["parse_cable"],
    "support.problems": ["CablespecError", "InputError"],
    "model.snapshot": ["Snapshot"],
    "operations.cables": ["copy_cable", "remove_cables", "rename_cable", "save_cable"],
    "operations.company": ["set_company"],
    "operations.exporting": ["export_files"],
    "operations.finding": ["find_cables"],
    "operations.importing": ["import_files"],
    "operations.issuing": ["diff_since_issue", "issue_specification", "list_issued"],
    "operations.materials": ["add_material", "remove_material", "set_material"],
    "operations.measuring": ["calibrate_cable", "write_touchstone"],
    "operations.merging.merge": ["load_cable"],
    "engineering.check": ["check"],
    "physics.choices": ["Model", "Unknown"],
    "engineering.design": ["design"],
    "engineering.explain": ["explain"],
    "engineering.results": ["calculate"],
    "sheets.book": ["make_book"],
    "operations.publishing": ["build_sheets"],
    "store.catalogue": ["Catalogue"],
    "store.starter": ["starter_snapshot"],
}
__all__ = [
    "Cable",
    "CablespecError",
    "Catalogue",
    "InputError",
    "Model",
    "Snapshot",
    "Unknown",
    "__version__",
    "add_material",
    "build_sheets",
    "calculate",
    "calibrate_cable",
    "check",
    "construct",
    "copy_cable",
    "design",
    "diff_since_issue",
    "explain",
    "export_files",
    "find_cables",
    "import_files",
    "issue_specification",
    "list_issued",
    "load_cable",
    "make_book",
    "parse_cable",
    "remove_cables",
    "remove_material",
    "rename_cable",
    "save_cable",
    "set_company",
    "set_material",
    "starter_snapshot",
    "write_touchstone",
]


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"cablespec.{module}"), name)
    raise AttributeError(f"module 'cablespec' has no attribute {name!r}")
