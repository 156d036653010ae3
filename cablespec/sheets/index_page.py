"""index.html: the folder of sheets as a static site."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote

from markupsafe import Markup

from cablespec.engineering.results import Results
from cablespec.model.cable import part_number_order
from cablespec.model.construction import Construction
from cablespec.model.fields import Data
from cablespec.physics.constants import IMPEDANCE_CLASS_SHARE
from cablespec.physics.curve import log_grid
from cablespec.physics.ideal import rated_impedance
from cablespec.physics.models import attenuation_db_per_km, valid_range_mhz
from cablespec.sheets.html import Templates
from cablespec.sheets.wording import NONE, Wording, Words
from cablespec.support.text import as_typed, plain, significant

_LOWEST_MHZ = 0.1
# The page reads between these points on log-log axes, within 0.2 % for the starter cables.
_POINTS_PER_DECADE = 12
_LISTED_MHZ = 100
_USUAL_IMPEDANCES = (50, 75, 93)
# What the script may write into the page.
_SCRIPT_TEXT = "0123456789.,e+-– MHzdB/km"


@dataclass(frozen=True)
class IndexRow:
    part_number: str
    name: Words
    family: str
    status: Words | None
    impedance: str
    impedance_class: str
    diameter: str
    velocity_factor: str
    mass: str
    loss: str
    search: str
    curve: str
    links: Mapping[str, str]


def index_row(construction: Construction, results: Results) -> Data:
    """Kept with the sheet in the folder's manifest, so that the index needs no recalculation."""
    cable = construction.cable
    lowest, highest = valid_range_mhz(construction, results.model)
    lowest = max(lowest, min(_LOWEST_MHZ, highest / 10))
    grid = log_grid(lowest, highest, _POINTS_PER_DECADE)
    listed, *losses = attenuation_db_per_km(
        construction, [_LISTED_MHZ, *grid], results.model
    ).tolist()
    rated, overall_mm = rated_impedance(construction), construction.stated_overall_mm
    usual = (it for it in _USUAL_IMPEDANCES if abs(rated / it - 1) <= IMPEDANCE_CLASS_SHARE)
    return {
        "part_number": cable.part_number,
        "name": [cable.name.japanese, cable.name.english] if cable.name else ["", ""],
        "family": cable.family or "",
        "status": cable.status,
        "impedance": significant(results.impedance_ohm),
        "impedance_class": str(next(usual, round(rated))),
        "diameter": as_typed(overall_mm) if overall_mm else NONE,
        "velocity_factor": significant(results.velocity_factor),
        "mass": significant(results.mass_kg_per_km) if results.mass_kg_per_km else NONE,
        "loss": significant(listed / 10) if lowest <= _LISTED_MHZ <= highest else NONE,
        "search": cable.search_text(),
        "curve": json.dumps(
            [float(f"{it:.6g}") for it in (lowest, highest, *losses)], separators=(",", ":")
        ),
    }


def render_index(entries: Sequence[tuple[Data, Mapping[str, str]]], templates: Templates) -> bytes:
    """Each entry is a cable's `index_row` and its file names by format."""
    wording = Wording(templates.style)
    rows = []
    for row, files in sorted(entries, key=lambda it: part_number_order(it[0]["part_number"])):
        status = wording.status(row["status"])
        links = {kind: quote(name) for kind, name in files.items()}
        rows.append(
            IndexRow(**row | {"name": wording.pair(*row["name"]), "status": status}, links=links)
        )
    page = templates.fill(
        "index.html",
        ("index.css",),
        rows=rows,
        families=sorted(
            {row.family for row in rows} - {""}, key=lambda it: (part_number_order(it), it)
        ),
        impedances=sorted({row.impedance_class for row in rows}, key=int),
        frequency=plain(_LISTED_MHZ),
        script=Markup(templates.style.templates["index.js"].text),
    )
    return templates.self_contained(replace(page, hidden_text=page.hidden_text + _SCRIPT_TEXT))
