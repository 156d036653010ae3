"""Sheets and the book: python -m benchmarks.build [speed] [incremental] [scale] [book]"""

import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import weasyprint
from playwright.sync_api import sync_playwright

from benchmarks.common import Cost, cablespec, catalogue_of, print_heading, report
from cablespec import starter_snapshot

# Over the plain WeasyPrint loop, and over Chromium.
TARGETS = {"PlutoPrint": ("0.12", "0.6"), "WeasyPrint": ("0.49", "")}


def seconds_each(pages: Sequence[str], to_pdf: Callable[[str], object]) -> float:
    """After one page to warm up."""
    to_pdf(pages[0])
    start = time.perf_counter()
    for page in pages:
        to_pdf(page)
    return (time.perf_counter() - start) / len(pages)


def plain_weasyprint(page: str) -> object:
    return weasyprint.HTML(string=page).write_pdf()


def chromium_seconds_each(pages: Sequence[str], executable: str) -> float:
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=executable).new_page()

        def to_pdf(page: str) -> object:
            tab.set_content(page)
            return tab.pdf(prefer_css_page_size=True, print_background=True)

        return seconds_each(pages, to_pdf)


@cache
def catalogue(folder: Path, count: int) -> Path:
    return catalogue_of(folder, count)


@cache
def pdf_build(folder: Path, count: int, engine: str) -> Cost:
    options = ("--out", folder / f"{engine}-{count}", "--format", "pdf", "--engine", engine)
    return cablespec("--db", catalogue(folder, count), "build", *options, "--jobs", 2)


def speed(folder: Path) -> None:
    cablespec("--db", catalogue(folder, 200), "build", "--out", folder / "html", "--format", "html")
    pages = [it.read_text("utf-8") for it in sorted(folder.glob("html/*-*.html"))]
    costs = {engine: pdf_build(folder, 200, engine.lower()) for engine in TARGETS}
    rivals = {"a plain WeasyPrint loop": seconds_each(pages, plain_weasyprint)}
    if chromium := shutil.which("chromium") or shutil.which("chromium-headless-shell"):
        rivals["warm Chromium, one tab"] = chromium_seconds_each(pages, chromium)
    for engine, cost in costs.items():
        ours = cost.seconds / 200
        report(f"200 PDFs with {engine}", f"{cost.seconds:.1f} s, {1 / ours:.1f} sheets/s")
        for (name, each), target in zip(rivals.items(), TARGETS[engine], strict=False):
            report(f"... over {name}, at {each:.2f} s a sheet", f"{ours / each:.2f}", target)


def incremental(folder: Path) -> None:
    database = ("--db", catalogue_of(folder, 1000))
    build = (*database, "build", "--out", folder / "both", "--jobs", 2, "--engine", "plutoprint")
    full = cablespec(*build).seconds
    report("1,000 cables, PDF and HTML, with PlutoPrint", f"{full:.0f} s")
    idle = cablespec(*build, repeats=3).seconds
    report("... with nothing to do", f"{idle:.1f} s")
    first = next(iter(starter_snapshot().cables.values())).part_number
    (folder / "edit.csv").write_text(f"part_number,family\n{first}-00000,edited\n")
    cablespec(*database, "import", folder / "edit.csv")
    edited = cablespec(*build).seconds
    report("... after one edit", f"{edited:.1f} s")


def scale(folder: Path) -> None:
    small, large = (pdf_build(folder, count, "plutoprint") for count in (200, 10_000))
    report("10,000 PDFs with PlutoPrint", f"{large.seconds:.0f} s")
    report(
        "... time per sheet, over that at 200", f"{large.seconds / 50 / small.seconds:.2f}", "1.2"
    )
    report("... largest process", f"{large.megabytes:.0f} MB", "400 MB")


def book(folder: Path) -> None:
    for engine in reversed(TARGETS):
        out = folder / f"{engine}.pdf"
        cost = cablespec(
            "--db", catalogue(folder, 200), "book", "--out", out, "--engine", engine.lower()
        )
        result = (
            f"{cost.seconds:.0f} s, {cost.megabytes:.0f} MB; {out.stat().st_size / 1e6:.1f} MB file"
        )
        report(f"Book of 200 cables with {engine}", result)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, incremental, scale, book)}
    print_heading()
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
