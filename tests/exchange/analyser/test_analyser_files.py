"""Calibrating from network analysers' files.

scikit-rf makes the sample: a smooth 75 Ω line with 1.1 times copper's loss and 1.5 times PE's.
"""

import csv
import re
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import skrf

from cablespec import CablespecError, Catalogue, calibrate_cable, save_cable
from cablespec.engineering.sample_loss import sample_loss
from cablespec.exchange.analyser.touchstone_reading import read_touchstone
from cablespec.exchange.measurements import read_measurements
from tests.helpers import cable_data, tube

FACTORS = (1.1, 1.5)
MHZ = (10, 30, 100, 200, 400, 700, 1000, 1500, 2000, 3000)
VERSION_1_ORDER = ("11", "21", "12", "22")


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    catalogue = Catalogue.create(tmp_path_factory.mktemp("bench") / "bench.db", empty=True)
    conductor = {"material": "copper", "diameter_mm": 0.8}
    save_cable(catalogue, cable_data(conductor=conductor, shield=tube()))
    return catalogue


@pytest.fixture
def fitted(bench):
    def fit(text, name="m.s2p", length_m=20):
        if text is not None:
            Path(name).write_text(text, encoding="utf-8", newline="\r\n")
        return calibrate_cable(bench, "T-1", name, length_m=length_m, dry_run=True)

    return fit


def medium(mhz=MHZ):
    sizes = {"Dint": 0.8e-3, "Dout": 4.8e-3, "tout": 0.5e-3}
    materials = {"epsilon_r": 2.28, "tan_delta": 4.5e-4, "sigma": 1e8 / 1.724 / 1.21}
    frequency = skrf.Frequency.from_f(mhz, unit="MHz")
    return skrf.media.Coaxial(frequency, **sizes, **materials, z0_port=50)


def sample(mhz=MHZ, length_m=20, ports=50):
    network = medium(mhz).line(length_m, "m")
    network.renormalize(ports)
    return network


def figures(value, form):
    size, degrees = abs(value), np.degrees(np.angle(value))
    pairs = {"ri": (value.real, value.imag), "ma": (size, degrees)}
    pair = (20 * np.log10(size), degrees) if form == "db" else pairs[form]
    return [f"{it:.8e}" for it in pair]


def rows(network=None, form="ri", order=VERSION_1_ORDER, hz_per_unit=1, gap=" ", width=2):
    """`order` has parameters, and any other text to stand in a parameter's place."""
    network = sample() if network is None else network
    lines = []
    for hz, matrix in zip(network.f, network.s, strict=True):
        cells = [f"{hz / hz_per_unit:.10g}"]
        for it in order:
            is_parameter = it in VERSION_1_ORDER
            value = matrix[int(it[0]) - 1, int(it[1]) - 1] if is_parameter else None
            cells += figures(value, form)[:width] if is_parameter else [it]
        lines.append(gap.join(cells))
    return lines


def text(*parts):
    return "\n".join(line for it in parts for line in ([it] if isinstance(it, str) else it)) + "\n"


def version_2(*keywords, data, options="# Hz S RI R 50", ports=2, after=()):
    head = ["[Version] 2.0", options, f"[Number of Ports] {ports}", *keywords]
    return text(head, "[Number of Frequencies] 10", "[Network Data]", data, after, "[End]")


def wrapped(lines, at):
    return [" ".join(part) for it in map(str.split, lines) for part in (it[:at], it[at:])]


def factors(done):
    calibration = done.fit.calibration
    return calibration.conductor_loss_factor, calibration.dielectric_loss_factor


def assert_true(done, points=10, warned=(), rel=0.02):
    assert factors(done) == pytest.approx(FACTORS, rel=rel)
    assert len(done.fit.calibration.points) == points
    assert len(done.warnings) == len(warned), done.warnings
    assert all(words in warning for words, warning in zip(warned, done.warnings, strict=True))


def one_port(far_end, length_m=20):
    return sample(length_m=length_m) ** getattr(medium(), far_end)()


UNEQUAL = sample(ports=[50, 75])
NOISE_DATA = ["10000000 1.2 0.3 45 0.2", "2000000000 1.9 0.4 80 0.3"]
ORDER = "[Two-Port Data Order] 21_12"

STANDARD = {
    "ri.s2p": text("! 20 m", "# Hz S RI R 50", rows()),
    "ma.S2P": text("#  khz s ma r 75", rows(sample(ports=75), "ma", hz_per_unit=1e3, gap="\t")),
    "db.s2p": text("# MHZ S DB R 50.0", [f"{it} ! ok" for it in rows(None, "db", hz_per_unit=1e6)]),
    "defaults.s2p": text("#", rows(None, "ma", hz_per_unit=1e9)),
    "noise.s2p": text("# Hz S RI R 50", rows(), "! noise", NOISE_DATA),
    "version2.ts": version_2(ORDER, data=wrapped(rows(), 5)),
    "ports.s2p": version_2(ORDER, "[Reference] 50", "75", data=rows(UNEQUAL)),
    "lower.ts": version_2(
        "[Two-Port Data Order] 12_21",
        "[Reference] 50 75",
        "[Matrix Format] Lower",
        data=rows(UNEQUAL, order=("11", "21", "22")),
    ),
    "short.s1p": text("# Hz S RI R 50", rows(one_port("short"), order=["11"])),
    "open.ts": version_2(
        options="# Hz S DB R 50", ports=1, data=rows(one_port("open"), "db", ["11"])
    ),
}


@pytest.mark.parametrize("name", STANDARD)
def test_standard_files_read_as_scikit_rf_reads_them(fitted, name, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "skrf", None)
        assert_true(fitted(STANDARD[name], name))
    ours, theirs = read_touchstone(Path(name), STANDARD[name]), skrf.Network(name)
    ports = theirs.nports
    assert ours.frequency_mhz == pytest.approx(theirs.f / 1e6)
    assert ours.matrices[:, :ports, :ports] == pytest.approx(theirs.s)
    assert ours.references_ohm == (theirs.z0[0, 0], theirs.z0[0, -1])


def test_either_data_order_is_told_apart():
    for order, forward in (("12_21", 0.2), ("21_12", 0.1)):
        content = version_2(f"[Two-Port Data Order] {order}", data=["1 .5 0 .1 0 .2 0 .5 0"] * 10)
        assert read_touchstone(Path("m.ts"), content).matrices[0, 1, 0] == forward


def other_parameters(values):
    network = sample()
    network.s = values
    return rows(network)


UNUSUAL = {
    "commas.s2p": text("# Hz S RI R 50,0", rows()).replace(".", ","),
    "commas-ghz.s2p": text("# GHz S MA R 50", rows(None, "ma", hz_per_unit=1e9)).replace(".", ","),
    "unsorted.s2p": text("# Hz S RI R 50", rows()[5:], rows()[4::-1]),
    "wrapped.s2p": text("# Hz S RI R 50", wrapped(rows(), 5), NOISE_DATA),
    "misnamed.txt": text("# Hz S RI R 50", rows()),
    "one-port.s2p": text("# Hz S RI R 50", rows(one_port("open"), order=["11"])),
    "upper.TS": version_2(
        "[Matrix Format] Upper",
        "[Begin Information]",
        "[Operator] 山田",
        "measured at 20 C",
        "[End Information]",
        data=rows(order=("11", "12", "22")),
        after=["[Noise Data]", *NOISE_DATA],
    ),
    "forward.s2p": text("# Hz S dB R 50", rows(None, "db", ("11", "21", "-200 0", "-200 0"))),
    "forward-zeros.s2p": text("# Hz S DB R 50", rows(None, "db", ("11", "21", "0 0", "0 0"))),
    "reverse.s2p": text("# Hz S RI R 50", rows(order=("0 0", "0 0", "12", "22"))),
    "through.s2p": text("# Hz S DB R 50", rows(None, "db", ("-999 0", "21", "-inf 0", "9.9e37 0"))),
    "scalar.s2p": text(
        "# Hz S DB R 50", rows(None, "db", ("11", "0", "21", "0", "0 0 0 0"), width=1)
    ),
    "forward-ports.ts": version_2(
        "[Reference] 50 75", data=rows(UNEQUAL, order=("11", "21", "0 0", "0 0"))
    ),
    "reverse-ports.ts": version_2(
        "[Reference] 50 75", data=rows(UNEQUAL, order=("0 0", "0 0", "12", "22"))
    ),
    "echo.s2p": text("# Hz S RI R 50", rows(one_port("short"), order=("11", "0 0 0 0 0 0"))),
    "z.s2p": text("# Hz Z RI R 50", other_parameters(sample().z / 50)),
    "y.ts": version_2(options="# Hz Y RI R 50", data=other_parameters(sample().y)),
    "h.ts": version_2(options="# Hz H RI R 50", data=other_parameters(sample().h)),
}


@pytest.mark.parametrize("name", UNUSUAL)
def test_unusual_files_give_the_same_factors(fitted, name):
    assert_true(fitted(UNUSUAL[name], name))


def traced(form, order=("21",), gap=",", network=None, **options):
    return rows(network, form, order, gap=gap, **options)


TRACES = {
    "keysight": text(
        ["!CSV A.01.01", "!Keysight Technologies,N5222B,MY1,A.13", "", "BEGIN CH1_DATA"],
        "Freq(Hz),S21(DB),S21(DEG)",
        traced("db"),
        "END",
    ),
    "keysight, a block to a trace": text(
        ["BEGIN CH1_DATA", "Freq(Hz),S11(REAL),S11(IMAG)", *traced("ri", ["11"]), "END", ""],
        ["BEGIN CH2_DATA", "Freq(Hz),S21(MAG),S21(DEG)", *traced("ma"), "END"],
    ),
    "keysight, as displayed": text("Freq(Hz),S12 Log Mag(dB)", traced("db", ["12"], width=1)),
    "keysight ena": text(
        ['"# Channel 1"', '"# Trace 1: S21"', "Frequency, Formatted Data, Formatted Data"],
        traced("db", ["21", "+0.0E+000"], ", ", width=1),
    ),
    "fieldfox": text(
        ["! FILETYPE CSV", "! DATA Freq,S21", "! FREQ UNIT GHz", "! DATA UNIT dB", "BEGIN"],
        traced("db", width=1, hz_per_unit=1e9),
        "END",
    ),
    "rohde & schwarz": text(
        ["# Version 1.00", "#", "freq[Hz];re:Trc1_S21;im:Trc1_S21;re:Trc2_S11;im:Trc2_S11;"],
        [it.replace(".", ",") for it in traced("ri", ["21", "11", ""], ";")],
    ),
    "rohde & schwarz, dB": text("freq[Hz];db:Trc1_S21;ang:Trc1_S21;", traced("db", gap=";")),
    "anritsu": text(
        ["!MS46122B", "!TRACE:,TR.1,TR.2", "!PARAMETER:,S11,S21"],
        "PNT,FREQ1.GHZ,LOGMAG1,FREQ2.GHZ,LOGMAG2",
        [
            f"{number},{s11},{s21}"
            for number, s11, s21 in zip(
                range(10),
                *(traced("db", [it], width=1, hz_per_unit=1e9) for it in ("11", "21")),
                strict=True,
            )
        ],
    ),
    "nanovna": text(
        "Frequency\tS11 Real\tS11 Imag\tS21 Real\tS21 Imag", traced("ri", ["11", "21"], "\t")
    ),
    "nanovna, gain": text("Freq (kHz),S21 Gain (dB)", traced("db", width=1, hz_per_unit=1e3)),
}


@pytest.mark.parametrize("maker", TRACES)
def test_traces_give_the_same_factors(fitted, maker):
    done = fitted(TRACES[maker], "m.csv")
    has_reflection = maker in ("keysight, a block to a trace", "rohde & schwarz", "nanovna")
    assert_true(done, warned=() if has_reflection else ["taken as 50 Ω"])


def test_a_trace_from_75_ohm_ports_is_recognised_and_its_guesses_are_told(fitted):
    lines = traced("db", ["21", "1.1"], network=sample(ports=75), width=1)
    done = fitted(text("Frequency,LogMag,SWR", lines), "m.csv")
    assert_true(done, warned=['"SWR" was ignored', "taken as S21", "taken as 75 Ω"])


def test_a_return_loss_with_no_phase_is_used_while_the_echo_outweighs_the_mismatch(fitted):
    network = one_port("short", 25)
    network.renormalize(75)
    lines = traced("db", ["11"], network=network, width=1, hz_per_unit=1e6)
    head = ["Model,S331L", "Points,10", "Frequency (MHz),Return Loss (dB)"]
    done = fitted(text(head, [it.replace(",-", ",") for it in lines]), "m.csv", 25)
    # The ripple is removed by the calculated phase, which is not quite the sample's.
    warned = ["taken as the echo", "taken as 75 Ω", "3000 MHz was left out: with no phase"]
    assert_true(done, points=9, warned=warned, rel=0.06)


def fieldfox(lines, title="Return Loss", unit="dB"):
    head = ["! FILETYPE CSV", f"! DATA Freq,{title}", "! FREQ UNIT Hz", f"! DATA UNIT {unit}"]
    return text(head, "BEGIN", lines, "END")


def as_workbook(*sheets, name="m.xlsx"):
    """As Excel opens and saves CSV text: figures become numbers."""

    def value(cell):
        return float(cell) if re.fullmatch(r" *[-+]?[0-9][-+0-9.eE]*", cell) else cell or None

    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for number, content in enumerate(sheets, 1):
        sheet = workbook.create_sheet(f"Sheet{number}")
        for row in csv.reader(content.splitlines()):
            sheet.append([value(cell) for cell in row])
    workbook.save(name)
    return name


@pytest.mark.parametrize(
    ("unit", "form"), [("dB", "db"), ("Linear", "ma")], ids=["in dB", "as a magnitude"]
)
def test_a_transmission_titled_return_loss_is_told_from_an_echo(fitted, unit, form):
    through = fitted(fieldfox(traced(form, width=1), unit=unit), "m.csv")
    assert_true(through, warned=["taken as a transmission", "taken as 50 Ω"])
    network = one_port("open", 10)
    network.renormalize(75)
    echo = fitted(fieldfox(traced(form, ["11"], network=network, width=1), unit=unit), "m.csv", 10)
    assert_true(echo, warned=["taken as the echo", "taken as 75 Ω"], rel=0.06)


ENA = "Frequency, Formatted Data, Formatted Data"
NO_HEADER, AS_S21 = "column 1 was taken as the frequency in Hz", "taken as S21"


def unlabelled(ports):
    """Each file's rows, and the warnings that it must give before that of the ports."""

    def lines(form, order=("21",), **options):
        return traced(form, order, network=sample(ports=ports), **options)

    in_db, with_phase = "taken as dB", "taken as dB and a phase in degrees"
    positive = [line.replace(",-", ",") for line in lines("db", width=1)]
    radians = [
        f"{hz},{db},{np.radians(float(degrees))}" for hz, db, degrees in csv.reader(lines("db"))
    ]
    beside = [f'"{number}" was ignored' for number in (2, 3, 6, 7, 8, 9)]
    return {
        "dB and zeros": (lines("db", ["21", "0.0E+00"], width=1), [NO_HEADER, AS_S21, in_db]),
        "loss": (positive, [NO_HEADER, AS_S21, in_db]),
        "magnitude": (lines("ma", width=1), [NO_HEADER, AS_S21, "linear magnitude"]),
        "dB and phase": (lines("db"), [NO_HEADER, AS_S21, with_phase]),
        "radians": (radians, [NO_HEADER, AS_S21, "radians"]),
        "complex": (lines("ri"), [NO_HEADER, AS_S21, "real and imaginary"]),
        "two ports": (lines("db", VERSION_1_ORDER), [NO_HEADER, *beside, AS_S21, with_phase]),
        "under a title": (["試料 A", "20 m", *lines("db")], [NO_HEADER, AS_S21, with_phase]),
        "ena": (["# Channel 1", ENA, *lines("db")], [AS_S21, with_phase]),
        "ena, linear": (["# Trace 1: S21", ENA, *lines("ma")], ["magnitude and a phase"]),
        "no unit": (["Freq(GHz),Trace1", *lines("db", width=1, hz_per_unit=1e9)], [AS_S21, in_db]),
        "loss and phase": (["Freq(Hz),Loss,Phase", *lines("db")], []),
        "titled": (["Freq (Hz),S21 (dB),S21 (deg)", *lines("db")], []),
    }


UNLABELLED = {ports: unlabelled(ports) for ports in (50, 75)}
SEPARATED = {
    "comma": lambda content: content,
    "semicolon": lambda content: content.replace(",", ";").replace(".", ","),
    "tab": lambda content: content.replace(",", "\t"),
    "spaces": lambda content: content.replace(",", "   "),
}


@pytest.mark.parametrize("kind", UNLABELLED[50])
@pytest.mark.parametrize("ports", UNLABELLED)
def test_a_trace_is_read_whatever_its_titles_ports_separator_or_container(fitted, ports, kind):
    lines, warned = UNLABELLED[ports][kind]
    warned = [*warned, f"taken as {ports} Ω"]
    for separated in SEPARATED.values():
        assert_true(fitted(separated(text(lines)), "m.csv"), warned=warned)
    assert_true(fitted(None, as_workbook(text(lines))), warned=warned)


@pytest.mark.parametrize("maker", ["fieldfox", "anritsu", "keysight, a block to a trace"])
def test_a_trace_that_excel_saved_again_gives_the_same(fitted, maker):
    assert fitted(None, as_workbook(TRACES[maker])).fit == fitted(TRACES[maker], "m.csv").fit


def test_a_trace_is_found_among_a_workbooks_sheets_as_a_person_laid_it_out(fitted):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = "測定記録"
    sheet = workbook.create_sheet("波形")
    sheet["B2"], sheet["C2"] = "周波数\n(MHz)", "S21\n[dB]"
    for row, (mhz, db) in enumerate(zip(MHZ, sample().s_db[:, 1, 0], strict=True), 3):
        sheet.cell(row, 2, mhz).number_format = '#,##0" MHz"'
        sheet.cell(row, 3, db).number_format = '0.0" dB"'
    workbook.save("m.xlsx")
    assert_true(fitted(None, "m.xlsx"), warned=['only the sheet "波形"', "taken as 50 Ω"])


def test_figures_may_have_thousands_marks_or_be_full_width(fitted):
    pairs = zip(MHZ, sample().s_db[:, 1, 0], strict=True)
    content = text("Freq(MHz);S21(DB)", [f"{mhz:,};{db:.3f}" for mhz, db in pairs])
    for marks in ("", ""), (",.", ".,"), ("-1", "−１"):
        done = fitted(content.translate(str.maketrans(*marks)), "m.csv")
        assert_true(done, warned=["taken as 50 Ω"])


def test_a_spoilt_first_row_is_not_taken_for_a_header(fitted):
    with pytest.raises(CablespecError, match='line 1: "OVER" is not a number'):
        fitted(text("5e6,OVER,0", traced("db")), "m.csv")
    assert (
        "1 point at 5 MHz was left out" in fitted(text("5e6,,3", traced("db")), "m.csv").warnings[3]
    )


def test_a_trace_with_no_length_asks_for_it_and_a_bare_table_for_its_header(fitted):
    for content in (text(traced("db")), TRACES["keysight"]):
        with pytest.raises(CablespecError, match="give the length"):
            fitted(content, "m.csv", None)
        with pytest.raises(CablespecError, match="give the length"):
            fitted(None, as_workbook("memo", content), None)
    with pytest.raises(CablespecError, match="no header row"):
        fitted("10,19\n1000,250\n", "m.csv", None)


@pytest.mark.parametrize("length_m", [0.02, 2, 66, 200, 20_000])
def test_a_wrong_length_is_blamed_on_the_length(fitted, length_m):
    with pytest.raises(CablespecError, match=r"length, for which about 2\d m would fit") as refusal:
        fitted(TRACES["keysight"], "m.csv", length_m)
    assert "dB/km" not in str(refusal.value)
    with pytest.raises(CablespecError, match=r"check the (sample's )?length"):
        fitted(fieldfox(traced("db", width=1)), "m.csv", length_m)


def test_every_point_is_used_or_counted_with_its_cause(fitted):
    lines = rows(sample((0.0001, *MHZ, 30_000, 40_000)), "db")
    lines[3] = "100000000 -20 0 -200 0 -250 0 -20 0"
    lines[4] = "200000000 0 0 0 0 0 0 0 0"
    lines[5] = rows(sample(), "db", ("-200 0", "-200 0", "12", "22"))[4]
    lines += ["0 -60 0 -0.01 0 -0.01 0 -60 0", lines[6], "1000 -60 0 0.05 0 0.05 0 -60 0"]
    del lines[0]
    causes = [
        "1 point at 0 MHz was left out: no frequency",
        "2 points from 30000 to 40000 MHz were left out: above the cut-off",
        "2 points from 100 to 200 MHz were left out: not measured",
        "1 point at 0.001 MHz was left out: too little loss",
    ]
    assert_true(fitted(text("# Hz S DB R 50", lines[::-1])), points=9, warned=causes)


def with_noise(network, floor_db, seed=1):
    noise = np.random.default_rng(seed).normal(size=(len(network), 2, 2, 2)) @ [1, 1j]
    network.s += noise * 10 ** (-floor_db / 20) / 2**0.5
    return network


@pytest.mark.parametrize(
    ("floor_db", "length_m", "count"),
    [(50, 200, 401), (70, 300, 201), (90, 300, 41), (110, 400, 21)],
)
def test_the_noise_floor_is_left_out(fitted, floor_db, length_m, count):
    network = with_noise(sample(np.linspace(10, 3000, count), length_m), floor_db)
    done = fitted(text("# Hz S DB R 50", rows(network, "db")), length_m=length_m)
    assert factors(done)[0] == pytest.approx(FACTORS[0], rel=0.01)
    assert factors(done)[1] == pytest.approx(FACTORS[1], rel=0.1)
    (warning,) = done.warnings
    dropped, level = re.search(r"(\d+) points .* noise floor, at about -(\d+) dB", warning).groups()
    assert int(dropped) + len(done.fit.residuals) == count
    assert int(level) == pytest.approx(floor_db, abs=7)


def test_a_trace_clipped_at_a_floor_loses_only_its_weak_end(fitted):
    network = sample(length_m=300)
    network.s[np.abs(network.s) < 1e-5] = 1e-5
    done = fitted(text("# Hz S DB R 50", rows(network, "db")), length_m=300)
    assert_true(done, points=5, warned=["5 points from 700 to 3000 MHz"])


def test_a_smooth_departure_from_the_model_is_no_floor(fitted):
    mhz = np.linspace(10, 3000, 101)
    loss_db = medium(mhz).gamma.real * 8.686 * 100 * (1 + 0.3 * (mhz / 3000) ** 3)
    lines = [f"{f},{-db}" for f, db in zip(mhz, loss_db, strict=True)]
    assert len(fitted(text("Freq(MHz),S21(DB)", lines), "m.csv", 100).fit.residuals) == 101


def test_scatter_that_hides_the_dielectric_is_warned_of(fitted):
    table = text("frequency_mhz,attenuation_db_per_km", "10,25", "50,52", "100,85", "200,112")
    assert "dielectric loss factor uncertain" in fitted(table, "m.csv", None).warnings[0]


def test_a_long_sample_that_meets_no_floor_keeps_every_point(fitted):
    network = with_noise(sample(np.linspace(10, 3000, 101), 120), 105)
    assert_true(fitted(text("# Hz S DB R 50", rows(network, "db")), length_m=120), points=101)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("m.s2p", text("# Hz S RI R 50", rows())[:-60], "line 11: the last row has 6 of its 9"),
        ("m.s2p", text("# Hz S RI R 50", "1 2 3 4", rows()), "line 3: here or just before"),
        ("m.s2p", text("# Hz S RI R 50", rows(), "4e9 1 2 3 4"), "has 5 of its 9"),
        ("m.s2p", text("# Hz S XY R 50", rows()), '"xy" is not an option'),
        ("m.s2p", text("# Hz S RI R 0", rows()), "reference impedance above 0"),
        ("m.s2p", "! nothing", "holds no data"),
        ("m.s4p", text("# Hz S RI R 50", rows()), "has 4 ports"),
        ("m.ts", version_2(data=rows()[:7]), "names 10 frequencies, but has 7"),
        ("m.s2p", text("# GHz S RI R 50", rows()), "above the cut-off"),
        ("m.s2p", text("# Hz S RI R 50", rows(order=["0 0"] * 4)), "not measured"),
        ("m.s1p", text("# Hz S RI R 74", rows(sample(ports=74), order=["11"])), "open or shorted"),
        ("m.csv", text("Freq(Hz),S21(DB)", "1e7,-1", "1e8,OVER"), 'line 3: "OVER" is not a number'),
        ("m.csv", text("Freq(Hz),S21(DB)", "1e7,-1", "x,-2", "1e9,-5"), 'line 3: "x" is not'),
        ("m.csv", text("Freq(Hz),S21(DEG)", "1e7,-1", "1e8,-2"), "no trace of a magnitude"),
        ("m.csv", text("Freq(Hz),S21(DB)", "1e7,-3", "1e8,-3.5", "1e9,-4"), "no factors fit"),
        ("m.csv", text("frequency_mhz,attenuation_db_per_km", "10,27"), "leave --length out"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_wrong_file_is_refused_with_its_cause(fitted, name, content, expected):
    with pytest.raises(CablespecError, match=re.escape(expected)):
        fitted(content, name)


def test_a_factor_on_its_bound_is_refused_and_nothing_is_stored(catalogue, cli):
    # Falling, which neither a dielectric's loss nor a correction can give.
    Path("m.csv").write_text("frequency_mhz,attenuation_db_per_km\n500,280\n700,270\n1000,265")
    assert "on its bound of 0.01" in cli.refused("calibrate", "5D-2V", "m.csv")
    assert catalogue.snapshot().cable("5D-2V").calibration is None


def test_a_workbook_of_losses_is_read_as_its_csv_is(fitted):
    losses = medium().gamma.real * 20 / np.log(10) * 1000
    table = [
        ("周波数 (MHz)", "減衰量 (dB/km)"),
        *zip(MHZ, losses.tolist(), strict=True),
        (30_000, 3000),
    ]
    workbook = openpyxl.Workbook()
    for row in table:
        workbook.active.append(row)
    workbook.save("m.XLSX")
    as_csv = text("Frequency response, from S21", [f"{mhz},{loss}" for mhz, loss in table])
    for done in (fitted(None, "m.XLSX", None), fitted(as_csv, "m.csv", None)):
        assert_true(done, warned=["1 point at 30000 MHz was left out: above the cut-off"])


@pytest.mark.parametrize("titles", [("減衰量 規格", "減衰量 実測"), ("規格値", "実測値")])
def test_a_test_report_gives_what_was_measured_and_not_its_limit(titles):
    header = ",".join(["周波数(MHz)", *(f"{title}(dB/100m)" for title in titles)])
    Path("a.csv").write_text(f"{header}\n10,3,2\n100,9,7\n", encoding="cp932")
    assert read_measurements(Path("a.csv"), None, [], has_length=False) == [(10, 20), (100, 70)]


@pytest.mark.parametrize(("length_m", "count"), [(100, 1), (80, 0)])
def test_a_length_that_the_report_contradicts_is_warned_of(catalogue, length_m, count):
    report = "試料長,80m\n周波数(MHz),減衰量(dB)\n10,2.16\n100,7.04\n1000,25.9\n"
    Path("a.csv").write_text(report, encoding="cp932")
    warnings = calibrate_cable(catalogue, "5D-2V", "a.csv", length_m=length_m).warnings
    assert sum("was 80 m long" in warning for warning in warnings) == count


def test_a_50_ohm_cable_is_taken_to_be_on_50_ohm_ports_whatever_its_phase(catalogue):
    mhz = np.linspace(10, 1000, 100)
    lines = [f"{own * 1e6:.0f},{-(0.42 * own**0.5 + 0.0023 * own):.4f},0" for own in mhz]
    Path("a.csv").write_text("\n".join(["Freq(Hz),S21(DB),S21(DEG)", *lines]))
    sweep = read_measurements(Path("a.csv"), None, [], has_length=True)
    found = sample_loss(catalogue.snapshot().construction("5D-2V"), sweep, 50)
    assert found.points[0][1] == pytest.approx(27.0, rel=0.01)


def test_a_smooth_trace_that_departs_from_the_model_keeps_its_50_ohm_ports(catalogue):
    mhz = np.linspace(10, 6000, 201)
    # It has far less of the loss that rises with f than the model has.
    loss_db = 0.125 * mhz**0.5 + 0.00036 * mhz
    lines = [f"{hz:.0f},{-db:.4f}" for hz, db in zip(mhz * 1e6, loss_db, strict=True)]
    Path("a.csv").write_text("\n".join(["Freq(Hz),S21(DB)", *lines]))
    sweep = read_measurements(Path("a.csv"), None, [], has_length=True)
    found = sample_loss(catalogue.snapshot().construction("RG-174/U"), sweep, 5)
    assert found.warnings == []
    assert [db for _, db in found.points] == pytest.approx(loss_db * 200, rel=0.02)
