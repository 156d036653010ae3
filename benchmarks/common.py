"""Catalogues of any size, and commands timed as a user runs them. Needs Linux or macOS."""

import os
import platform
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from cablespec import Catalogue, Snapshot, export_files, import_files, parse_cable, starter_snapshot

_RSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024
# A small process runs the command: a child's peak memory starts from that of its parent.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""

_OWN_TEXT = {
    "ja": "屋内および屋外の配線に使用する。長さと包装は注文による。",
    "en": "For wiring indoors and outdoors. Length and packing are as ordered.",
}


class Cost(NamedTuple):
    """`megabytes` is the peak of the largest process."""

    seconds: float
    megabytes: float


def cablespec(*arguments: object, repeats: int = 1) -> Cost:
    """The median of so many runs."""
    command = [
        sys.executable,
        "-c",
        _MEASURE,
        sys.executable,
        "-m",
        "cablespec",
        *map(str, arguments),
    ]
    costs = []
    for _ in range(repeats):
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        seconds, rss = map(float, done.stdout.split())
        costs.append(Cost(seconds, rss / _RSS_PER_MB))
    return sorted(costs)[repeats // 2]


def write_cables(path: Path, count: int) -> Path:
    """The starter cables over and over, no two with the same conductor or insulation."""
    starter = starter_snapshot()
    originals = list(starter.cables.values())
    cables = {}
    for number in range(count):
        data = originals[number % len(originals)].to_data()
        data["part_number"] += f"-{number:05d}"
        # An example's words would hold back its download.
        for passage in (data, *data.get("clause", ())):
            passage |= {key: _OWN_TEXT for key in ("notes", "text") if key in passage}
        size = "diameter_mm" if "diameter_mm" in data["conductor"] else "strand_diameter_mm"
        data["conductor"][size] = round(data["conductor"][size] * (1 + number * 1e-6), 7)
        data["insulation"][-1]["diameter_mm"] = round(
            data["insulation"][-1]["diameter_mm"] + number * 1e-6, 7
        )
        cable = parse_cable(data, starter.materials)
        cables[cable.key] = cable
    export_files(Snapshot(starter.materials, cables), path)
    return path


def catalogue_of(folder: Path, count: int) -> Path:
    catalogue = Catalogue.create(folder / f"{count}.db", empty=True)
    import_files(catalogue, [write_cables(folder / f"{count}.json", count)])
    return catalogue.path


def print_heading() -> None:
    machine = f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
    print(f"{time.strftime('%Y-%m-%d')}, {machine}\n\n| Measure | Result | Target |\n|---|---|---|")


def report(measure: str, result: str, target: str = "") -> None:
    print(f"| {measure} | {result} | {target} |", flush=True)
