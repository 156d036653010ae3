"""Cables and edits that the tests of issuing share."""

from cablespec import parse_cable
from cablespec.sheets.contract import contract_page
from cablespec.sheets.typesetting.engines import archival_pdf
from tests.helpers import cable_data

PACKING = {
    "title": {"ja": "包装", "en": "Packing"},
    "text": {"ja": "ドラム巻きとする。", "en": "Wound on a drum."},
}


def own_cable(**changes):
    """With the values that the trade shares with the examples, all typed by its user."""
    own = {
        "name": {"ja": "同軸ケーブル", "en": "Coaxial cable"},
        "memo": "原価 120 円 😀（記載例）",
        "conductor": {
            "material": "copper",
            "diameter_mm": 1.4,
            "label": {"ja": "JIS C 3102 電気用軟銅線", "en": "Annealed copper wire"},
        },
        "jacket": {
            "material": "PVC",
            "diameter_mm": 7.3,
            "tolerance_mm": 0.5,
            "colour": {"ja": "黒", "en": "Black"},
        },
        "spec": {
            "impedance_ohm": {"nominal": 50, "min": 48, "max": 52, "at_mhz": 10},
            "inner_dc_resistance_ohm_per_km": {"max": 11.7, "condition": "DC, 20 °C"},
            "insulation_resistance_megohm_km": {"min": 1000, "condition": "DC, 20 °C"},
            "withstand_voltage_v": {"min": 1000, "condition": "AC, 1 min"},
            "standard_length_m": {"nominal": 100},
        },
        "clause": [PACKING],
    }
    return cable_data(**own | changes)


def stored(catalogue, part_number):
    return catalogue.snapshot([part_number]).cable(part_number)


def changed(cable, changes):
    """Its data with these dotted keys set. Rows count from 1."""
    data = cable.to_bilingual_data()
    for key, value in changes.items():
        *parents, last = (int(word) - 1 if word.isdigit() else word for word in key.split("."))
        holder = data
        for parent in parents:
            holder = holder[parent]
        holder[last] = value
    return data


def edit(catalogue, part_number, changes):
    """Just those keys, so a label stays when its material changes."""
    with catalogue.change("edit") as transaction:
        snapshot = transaction.snapshot([part_number])
        cable = snapshot.cable(part_number)
        transaction.replace(cable, parse_cable(changed(cable, changes), snapshot.materials))


def render_contract(constructions, revisions, style):
    return archival_pdf(style, contract_page(constructions, revisions, style))
