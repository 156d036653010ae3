"""Calculated figures against the specified limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from cablespec.engineering.kinds import methods_of
from cablespec.engineering.lines import element_name
from cablespec.engineering.results import Results, calculate_together
from cablespec.engineering.tolerance import inner_resistance_range
from cablespec.model.construction import Construction
from cablespec.model.fields import Data
from cablespec.model.materials import Polymer
from cablespec.model.spec import STATED_KEYS, Limit
from cablespec.model.statements import Property
from cablespec.model.units import unit_of
from cablespec.physics.choices import Model
from cablespec.physics.constants import HOLLOW_RATIO
from cablespec.physics.cores import body_in_focus
from cablespec.physics.kinds import insulation_resistance
from cablespec.physics.medium import UNCHECKED_LOSS
from cablespec.support.messages import Message, about, both, field_of, in_both, msg, pattern
from cablespec.support.text import plain, significant

Verdict = Literal["pass", "miss", "nominal", "unchecked"]

# A nominal value promises no bound, but one further off than the model ever errs is suspect.
NOMINAL_WARNING_PERCENT = 15
_IMPEDANCE_WARNING_PERCENT = 6
_INNER_RESISTANCE = "inner_dc_resistance_ohm_per_km"
_INSULATION_RESISTANCE = "insulation_resistance_megohm_km"
_UNCHECKED: Data = {
    "verdict": "unchecked",
    "calculated": None,
    "margin": None,
    "margin_percent": None,
}
# No real cable is further off than these ratios. Other quantities rest on guesses or on ratings.
_SURE_RATIOS = {
    "impedance_ohm": 1.2,
    "capacitance_pf_per_m": 1.2,
    "velocity_factor": 1.2,
    "delay_ns_per_m": 1.2,
    "attenuation_db_per_km": 1.5,
    _INNER_RESISTANCE: HOLLOW_RATIO,
}


@dataclass(frozen=True)
class Finding:
    """One bound of one limit. The margin is positive on the safe side; for a nominal value it
    is the deviation. `set_by` names the polymers whose own limit is a temperature range's.
    With `worst_case`, `calculated` is the extreme that the tolerances allow. A free row has its
    name as `quantity`, the bound `text`, and its value in `text`.

    `element` numbers the element whose own limit it is. `uncertainty_percent` is that of the
    calculated figure of a pair or a quad.
    """

    part_number: str
    quantity: str
    at_mhz: float | None
    bound: str
    specified: float | None
    calculated: float | None
    margin: float | None
    margin_percent: float | None
    verdict: Verdict
    set_by: tuple[str, ...] = ()
    worst_case: bool = False
    likely_input: Message | None = None
    band_mhz: tuple[float, float] | None = None
    text: Message | None = None
    element: int | None = None
    uncertainty_percent: float | None = None
    cable_kind: str = "coaxial"

    def to_data(self) -> Data:
        return {key: value for key, value in vars(self).items() if key != "cable_kind"}

    def results_in(self, results: Results) -> Results:
        """Among a cable's results, those that this limit is held against."""
        return results.elements[self.element - 1] if self.element else results

    def figure_in(self, results: Results) -> float | None:
        return self.results_in(results).figure(self.quantity, self.at_mhz)

    @property
    def name(self) -> Message:
        if isinstance(self.quantity, Message):
            return self.quantity
        key = f"element.{self.element}.spec.{self.quantity}" if self.element else self.quantity
        return field_of(key, self.cable_kind)

    @property
    def is_within_uncertainty(self) -> bool:
        """Whether the real cable may well lie on the other side of the specified figure."""
        if self.margin is None or not self.uncertainty_percent:
            return False
        return abs(self.margin) <= abs(self.calculated or 0) * self.uncertainty_percent / 100

    @property
    def deserves_warning(self) -> bool:
        if self.verdict == "nominal":
            is_impedance = self.quantity == "impedance_ohm"
            allowed = _IMPEDANCE_WARNING_PERCENT if is_impedance else NOMINAL_WARNING_PERCENT
            return abs(self.margin_percent or 0) > allowed and not self.is_within_uncertainty
        if self.verdict == "pass" and (self.quantity, self.bound) == (_INNER_RESISTANCE, "max"):
            # Nobody promises so much less than a wire gives.
            is_far_over = (self.specified or 0) > HOLLOW_RATIO * (self.calculated or 0)
            return is_far_over and not self.worst_case
        return self.verdict == "miss"

    @property
    def message(self) -> Message:
        if self.specified is None:
            return about(self.name, msg("{text} is text, and is not checked", text=self.text))
        where = self.name
        if self.at_mhz:
            where = msg("{quantity} at {mhz} MHz", quantity=where, mhz=plain(self.at_mhz))
        figure = f"{plain(self.specified)} {unit_of(self.quantity)}".strip()
        promised = pattern("{} {}", field_of(self.bound), figure)
        if self.calculated is None:
            outside = msg(
                "the specified {promised} lies outside the cable's frequency range",
                promised=promised,
            )
            return about(where, outside)
        figures = {"calculated": significant(self.calculated, 4), "promised": promised}
        if self.worst_case:
            found = msg(
                "the tolerances allow {calculated}, which misses the {promised}; tighten them, "
                "or widen the limit",
                **figures,
            )
        elif self.verdict == "miss":
            found = msg("calculated {calculated} misses the {promised}", **figures)
        else:
            found = msg("calculated {calculated} is far from the {promised}", **figures)
        if self.set_by:
            found = msg(
                "{found}; it is the limit of {polymers}", found=found, polymers=both(self.set_by)
            )
        if self.is_within_uncertainty:
            found = msg(
                "{found}; that is within the calculation's uncertainty of ±{percent:.0f} %, so "
                "measure a sample",
                found=found,
                percent=self.uncertainty_percent,
            )
        if self.likely_input:
            found = msg("{found}; {cure}", found=found, cure=self.likely_input)
        return about(where, found)

    def __str__(self) -> str:
        return str(self.message)


def is_beyond_doubt(finding: Finding, results: Results) -> bool:
    """Whether a nominal value is too far off for the model to be at fault."""
    ratio, figures = _SURE_RATIOS.get(finding.quantity), (finding.specified, finding.calculated)
    if finding.verdict != "nominal" or not ratio:
        return False
    if finding.uncertainty_percent:
        ratio = max(ratio, 1 + 3 * finding.uncertainty_percent / 100)
    elif finding.quantity == "attenuation_db_per_km" and finding.at_mhz:
        point = finding.results_in(results).point_at(finding.at_mhz)
        ratio = max(ratio, 1 + 3 * point.attenuation_uncertainty_percent / 100)
    low, high = sorted(figure or 0 for figure in figures)
    return high > ratio * low


def calculate_for_check(construction: Construction, model: Model = Model.BROADBAND) -> Results:
    """Results at every frequency that the sheet or a limit names."""
    return calculate_together([construction], model)[0]


def check(
    construction: Construction,
    results: Results | None = None,
    *,
    model: Model = Model.BROADBAND,
    worst_case: bool = False,
) -> list[Finding]:
    """Every bound of a cable; `results`, if at hand, come from `calculate_for_check`.

    With `worst_case`, a bound that the tolerances bear on is followed by their extreme.
    """
    cable = construction.cable
    free_rows = [_free_row(cable.part_number, it) for it in cable.properties]
    if not (cable.spec or any(element.spec for element in cable.element)):
        return free_rows
    results = results or calculate_for_check(construction, model)
    found = list(_against_limits(construction, results, worst_case=worst_case))
    for index, own in enumerate(results.elements):
        seen = construction.for_element(index)
        found += _against_limits(seen, own, index + 1, worst_case=worst_case)
    return found + free_rows


def _against_limits(
    construction: Construction, results: Results, element: int | None = None, *, worst_case: bool
) -> Iterator[Finding]:
    polymers = (body_in_focus(construction) if element else construction).polymers
    for key, entries in construction.cable.limits.items():
        for limit in entries:
            for bare in _findings(polymers, key, limit, results):
                finding = replace(
                    bare,
                    element=element,
                    uncertainty_percent=results.uncertainty(key, limit.at_mhz),
                    cable_kind=construction.cable.kind,
                )
                if _rests_on_grade(construction, finding):
                    finding = replace(finding, **_UNCHECKED)
                yield _with_likely_input(construction, finding)
                if worst_case and (extreme := _at_worst(construction, finding, results)):
                    yield extreme


def _rests_on_grade(construction: Construction, finding: Finding) -> bool:
    """Whether a better grade of the same insulation would give the specified resistance.

    That is calculated for the poorest grade, and wires of PVC are rightly promised far more.
    """
    if finding.quantity != _INSULATION_RESISTANCE or finding.cable_kind == "coaxial":
        return False
    if finding.bound == "max" or not (finding.specified and finding.calculated):
        return False
    poorest, best = (insulation_resistance(construction, best=end) or 1 for end in (False, True))
    return 1 < finding.specified / finding.calculated <= best / poorest


def _in_words(part_number: str, quantity: str, at_mhz: float | None, text: Message) -> Finding:
    return Finding(
        part_number, quantity, at_mhz, "text", None, None, None, None, "unchecked", text=text
    )


def _free_row(part_number: str, row: Property) -> Finding:
    name, value = (in_both(text.japanese, text.english) for text in (row.name, row.value))
    return _in_words(part_number, name, None, value)


def _with_likely_input(construction: Construction, finding: Finding) -> Finding:
    if not (finding.deserves_warning and finding.calculated) or finding.is_within_uncertainty:
        return finding
    aim = construction.cable.nominal(finding.quantity, finding.at_mhz) or finding.specified or 0
    ratio = aim / finding.calculated
    suspect = methods_of(construction).likely_input(construction, finding.quantity, ratio)
    return replace(finding, likely_input=suspect)


def _at_worst(construction: Construction, finding: Finding, results: Results) -> Finding | None:
    span = results.worst_case(finding.quantity, finding.at_mhz)
    if finding.quantity == _INNER_RESISTANCE and finding.calculated:
        span = inner_resistance_range(construction, results.temperature_c)
    if span is None or finding.bound == "nominal" or finding.calculated is None:
        return None
    extreme, specified = span[finding.bound == "max"], finding.specified or 0
    margin = specified - extreme if finding.bound == "max" else extreme - specified
    return replace(
        finding,
        calculated=extreme,
        margin=margin,
        margin_percent=100 * margin / specified if specified else None,
        verdict="pass" if margin >= -1e-9 * specified else "miss",
        worst_case=True,
    )


def _polymers_ending_at(polymers: list[Polymer], bound: str, celsius: float) -> tuple[str, ...]:
    codes = (
        polymer.code
        for polymer in polymers
        if polymer.temperature_c and polymer.temperature_c[bound == "max"] == celsius
    )
    return tuple(dict.fromkeys(codes))


def _findings(
    polymers: list[Polymer], key: str, limit: Limit, results: Results
) -> Iterator[Finding]:
    if limit.text and not limit.values:
        words = in_both(limit.text.japanese, limit.text.english)
        yield _in_words(results.part_number, key, limit.at_mhz, words)
    for bound in ("nominal", "min", "max"):
        specified: float | None = getattr(limit, bound)
        if specified is None:
            continue
        calculated = results.figure(key, limit.at_mhz) if limit.is_as_calculated else None
        # A power rating, be it typed as min or as max, must be within what the cable can carry.
        direction = -1 if bound == "max" and key != "average_power_w" else 1
        set_by: tuple[str, ...] = ()
        if key == "temperature_c" and results.temperature_range_c and bound != "nominal":
            # A promised range must lie inside the materials', the reverse of other limits.
            calculated, direction = results.temperature_range_c[bound == "max"], -direction
            set_by = _polymers_ending_at(polymers, bound, calculated)
        margin = None if calculated is None else direction * (calculated - specified)
        verdict: Verdict = "unchecked"
        if margin is not None:
            within = margin >= -1e-9 * abs(specified)
            verdict = "nominal" if bound == "nominal" else "pass" if within else "miss"
        elif key not in STATED_KEYS and results.is_above_cutoff(limit.at_mhz):
            verdict = "miss"
        percent = None if margin is None or not specified else 100 * margin / abs(specified)
        yield Finding(
            results.part_number,
            key,
            limit.at_mhz,
            bound,
            specified,
            calculated,
            margin,
            percent,
            verdict,
            set_by,
            band_mhz=(limit.from_mhz, limit.to_mhz) if limit.from_mhz and limit.to_mhz else None,
        )


def sheet_warnings(construction: Construction, results: Results) -> list[Message]:
    """All that whoever prints these results should know."""
    findings = check(construction, results)
    # The sheet itself says that a pair's loss is unchecked.
    names = (element_name(number) for number, _ in enumerate(results.elements, 1))
    said = {UNCHECKED_LOSS, *(about(name, UNCHECKED_LOSS) for name in names)}
    unsaid = (warning for warning in results.warnings if warning not in said)
    return [*(it.message for it in findings if it.deserves_warning), *unsaid]
