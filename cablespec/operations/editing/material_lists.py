"""A layer's list of materials, where a name such as 発泡ポリエチレン says how it is made."""

from typing import NamedTuple

from cablespec.exchange.words.material_choices import material_choices
from cablespec.model.construction import Construction
from cablespec.model.fields import Data
from cablespec.model.materials import Materials
from cablespec.model.rules import FOAM_KEYS
from cablespec.operations.editing.cable_form import Form
from cablespec.physics.dielectric import is_foamed
from cablespec.support.labels import Label, packaged_labels

# Before a code. Only a figure makes a layer foamed, and this is how a form asks for one.
FOAMED = "foamed:"


class Option(NamedTuple):
    """With `kind`, choosing it sets the kind of its layer too."""

    value: str
    name: Label
    kind: str
    is_usual: bool


def options_for(role: str, materials: Materials, *, is_coaxial: bool = False) -> list[Option]:
    """A coax's aluminium foil goes by the name that its documents print."""
    names = {("aluminium", "foil"): packaged_labels()["sheet"]["laminate"]} if is_coaxial else {}
    return [
        Option(FOAMED + code, name, "", is_usual)
        if form == "foamed"
        else Option(code, names.get((code, form), name), form, is_usual)
        for code, name, form, is_usual in material_choices(role, materials)
    ]


def chosen_option(
    options: list[Option], form: Form, row: str, construction: Construction | None
) -> Option | None:
    """Of the names of the row's material, the one that says most of it."""
    code, kind = form.get(f"{row}.material", ""), form.get(f"{row}.kind")
    layers = construction.layers if construction else ()
    is_foam = any(layer.key == row and is_foamed(layer) for layer in layers)
    by_meaning = {(option.value, option.kind): option for option in options}
    meanings = [(FOAMED + code if is_foam else code, ""), (code, "")]
    return next(filter(None, map(by_meaning.get, [(code, kind or "-"), *meanings])), None)


def lacks_foam_figure(layer: Data) -> bool:
    return layer.get("material", "").startswith(FOAMED) and not layer.keys() & FOAM_KEYS
