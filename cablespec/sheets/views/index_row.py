"""What the index shows of one cable."""

import json

from cablespec.engineering.results import Results
from cablespec.model.construction import Construction
from cablespec.model.fields import Data
from cablespec.physics.constants import IMPEDANCE_CLASS_SHARE
from cablespec.physics.curve import log_grid
from cablespec.physics.ideal import rated_impedance
from cablespec.physics.models import attenuation_db_per_km, valid_range_mhz
from cablespec.sheets.views.wording import NONE
from cablespec.support.text import as_typed, significant

_LOWEST_MHZ = 0.1
# The page reads between these points on log-log axes, within 0.2 % for the starter cables.
_POINTS_PER_DECADE = 12
LISTED_MHZ = 100
_USUAL_IMPEDANCES = (50, 75, 93)


def index_row(construction: Construction, results: Results) -> Data:
    """Kept with the sheet in the folder's manifest, so that the index needs no recalculation."""
    cable = construction.cable
    lowest, highest = valid_range_mhz(construction, results.model)
    lowest = max(lowest, min(_LOWEST_MHZ, highest / 10))
    grid = log_grid(lowest, highest, _POINTS_PER_DECADE)
    listed, *losses = attenuation_db_per_km(
        construction, [LISTED_MHZ, *grid], results.model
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
        "loss": significant(listed / 10) if lowest <= LISTED_MHZ <= highest else NONE,
        "search": cable.search_text(),
        "curve": json.dumps(
            [float(f"{it:.6g}") for it in (lowest, highest, *losses)], separators=(",", ":")
        ),
    }
