import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import cablespec
from tests.helpers import STARTER, cable_data, finish, start, write_json


def test_without_a_catalogue_reading_uses_the_starter_and_writing_points_to_init(cli):
    assert "starter catalogue" in cli("list").stderr
    assert cli.json("history") == cli.json("issued") == []
    assert "cablespec init" in cli.refused("remove", "5D-2V")
    assert not list(Path().iterdir())


def test_a_named_catalogue_must_exist(cli, monkeypatch):
    assert "no such catalogue" in cli.refused("--db", "a.db", "list")
    monkeypatch.setenv("CABLESPEC_DB", "b.db")
    assert "b.db" in cli.refused("list")
    cli("init", "--empty")
    assert cli.json("list") == []
    assert [path.name for path in Path().iterdir()] == ["b.db"]


@pytest.mark.parametrize(
    "arguments",
    [
        ["calc"],
        ["calc", "5D-2V", "--freq", "ten"],
        ["build", "--format", "doc"],
        ["build", "--jobs", "0"],
        ["company", "set", "name"],
    ],
)
def test_wrong_usage_exits_with_2(empty, cli, arguments):
    assert "Error" in cli(*arguments, exit_code=2).stderr


@pytest.mark.parametrize(
    "options", [["--temperature", "nan"], ["--temperature", "-300"], ["--freq", "1e9"]]
)
def test_calc_refuses_what_is_outside_the_models(cli, options):
    assert "outside" in cli.refused("calc", "5D-2V", *options)


def test_calc_json_has_the_promised_keys(cli):
    results = cli.json("calc", "5D-2V", "--freq", "10,50GHz")
    cable_keys = """part_number model temperature_c assumptions warnings impedance_ohm
        capacitance_pf_per_m velocity_factor delay_ns_per_m permittivity loss_tangent
        external_inductance_mh_per_km inner_dc_resistance_ohm_per_km outer_dc_resistance_ohm_per_km
        insulation_resistance_megohm_km cutoff_ghz mass_kg_per_km"""
    point_keys = """frequency_mhz resistance_ohm_per_km inductance_mh_per_km conductance_us_per_km
        conductor_loss_db_per_km dielectric_loss_db_per_km attenuation_db_per_km phase_rad_per_km
        impedance_real_ohm impedance_imag_ohm wavelength_m skin_depth_mm average_power_w"""
    assert None not in [results[key] for key in cable_keys.split()]
    assert None not in [results["points"][0][key] for key in point_keys.split()]
    assert results["model"] == "broadband"
    assert "above the cut-off" in results["warnings"][0]


def test_check_exits_with_1_on_a_miss(catalogue, cli):
    cli("check")
    cli("import", write_json("a.json", cable_data(spec={"impedance_ohm": {"min": 72}})))
    assert "MISS" in cli("check", exit_code=1).stdout
    assert "MISS" not in cli("check", "5D-2V").stdout


def test_output_survives_a_japanese_windows_pipe(empty, cli):
    cli("import", write_json("a.json", cable_data(name="Łódź 同軸 𠮷")))
    options = {"env": {"PYTHONIOENCODING": "cp932"}, "encoding": "cp932"}
    assert (
        json.loads(finish(start("show", "T-1", "--json", **options)).stdout)["name"]
        == "Łódź 同軸 𠮷"
    )
    assert tomllib.loads(finish(start("show", "T-1", **options)).stdout)["name"] == "Łódź 同軸 𠮷"


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"sqlalchemy", "numpy", "rich", "jinja2", "cablespec.model.cable"}),
        (["list"], {"alembic", "numpy", "openpyxl", "weasyprint"}),
        (["calc", "5D-2V"], {"alembic", "scipy.optimize", "jinja2", "weasyprint", "skrf"}),
        (["build", "--dry-run"], {"alembic", "numpy", "jinja2", "weasyprint"}),
    ],
)
def test_heavy_libraries_load_only_where_they_are_used(catalogue, arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "cablespec", *arguments]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert not unwanted & {line.rpartition("|")[2].strip() for line in report.splitlines()}


def test_every_public_name_loads():
    assert all(getattr(cablespec, name) for name in cablespec.__all__)
    assert cablespec.find_cables(STARTER, "semi")[0].cable.part_number == "RG-402"


@pytest.mark.parametrize(
    ("folder", "warned"), [("OneDrive - 見本電線/技術", True), ("Dropbox", True), ("Boxes", False)]
)
def test_doctor_warns_of_a_synchronised_folder(new_catalogues, cli, folder, warned):
    Path(folder).mkdir(parents=True)
    found = cli.json("--db", shutil.copy(new_catalogues / "empty.db", folder), "doctor")
    assert any(it["warning"] and "Locks" in it["detail"] for it in found) == warned


def test_a_full_width_space_parts_two_settings_but_not_a_name(empty, cli):
    cli(
        "company",
        "set",
        "name.ja=見本電線\u3000株式会社\u3000\u3000name.en=Mihon\u3000用紙＝Letter",
    )
    company = cli.json("company", "show")
    assert company["name"] == {"ja": "見本電線\u3000株式会社", "en": "Mihon"}
    assert company["paper"] == "Letter"
    assert "part of a value" in cli("company", "set", "contact=03-0000\u3000nmae=x").stderr


def test_a_pipe_shows_no_escapes(catalogue):
    japanese = finish(
        start("calc", "5D-2V", "--explain", env={"PYTHONIOENCODING": "cp932"}, encoding="cp932")
    )
    assert all(it in japanese.stdout for it in ("MΩ・km", "mm^2"))
    assert not {"\\", "?"} & set(japanese.stdout)
    western = finish(start("list", env={"PYTHONIOENCODING": "cp1252"}, encoding="utf-8"))
    assert "高周波同軸ケーブル" in western.stdout
