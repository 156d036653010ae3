"""Sheets and the book: python -m benchmarks.build [speed] [incremental] [scale] [book]"""

import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import noto_cjk_sans_jp_bold
import noto_cjk_sans_jp_regular
import weasyprint
from playwright.sync_api import sync_playwright

from benchmarks.common import Cost, cablespec, catalogue_of, print_heading, report

UNCUT_SAMPLE = 5
UNCUT_FONTS = {"400": noto_cjk_sans_jp_regular.FONT_PATH, "700": noto_cjk_sans_jp_bold.FONT_PATH}


def seconds_each(pages: Sequence[str], to_pdf: Callable[[str], object]) -> float:
    """After one page to warm up."""
    to_pdf(pages[0])
    start = time.perf_counter()
    for page in pages:
        to_pdf(page)
    return (time.perf_counter() - start) / len(pages)


def plain_weasyprint(page: str) -> object:
    return weasyprint.HTML(string=page).write_pdf()


def with_uncut_fonts(page: str) -> str:
    def whole(match: re.Match[str]) -> str:
        return f"font-weight:{match[1]};src:url({UNCUT_FONTS[match[1]].as_uri()})"

    return re.sub(r"font-weight:(\d+);src:url\(data:[^)]*\)", whole, page)


def chromium_seconds_each(pages: Sequence[str], executable: str) -> float:
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=executable).new_page()

        def to_pdf(page: str) -> object:
            tab.set_content(page)
            return tab.pdf(prefer_css_page_size=True, print_background=True)

        return seconds_each(pages, to_pdf)


@cache
def pdf_build(folder: Path, count: int) -> tuple[Path, Cost]:
    database = catalogue_of(folder, count)
    options = ("--out", folder / f"pdf-{count}", "--format", "pdf", "--jobs", 2)
    return database, cablespec("--db", database, "build", *options)


def speed(folder: Path) -> None:
    database, cost = pdf_build(folder, 200)
    ours = cost.seconds / 200
    cablespec("--db", database, "build", "--out", folder / "html", "--format", "html")
    pages = [it.read_text("utf-8") for it in sorted(folder.glob("html/*-*.html"))]
    report(
        "200 PDFs, `build --jobs 2`", f"{cost.seconds:.0f} s, {1 / ours:.1f} sheets/s", "5 sheets/s"
    )
    rivals = [
        ("a plain WeasyPrint loop", seconds_each(pages, plain_weasyprint), "0.6"),
        (
            f"that loop with the uncut font ({UNCUT_SAMPLE} sheets)",
            seconds_each([with_uncut_fonts(it) for it in pages[:UNCUT_SAMPLE]], plain_weasyprint),
            "",
        ),
    ]
    if chromium := shutil.which("chromium"):
        rivals.append(("warm Chromium, one tab", chromium_seconds_each(pages, chromium), ""))
    for name, each, target in rivals:
        report(f"... over {name}, at {each:.2f} s a sheet", f"{ours / each:.2f}", target)


def incremental(folder: Path) -> None:
    database = ("--db", catalogue_of(folder, 1000))
    build = (*database, "build", "--out", folder / "both", "--jobs", 2)
    full = cablespec(*build).seconds
    report("1,000 cables, PDF and HTML: full build", f"{full:.0f} s")
    idle = cablespec(*build, repeats=3).seconds
    report("... with nothing to do", f"{idle:.1f} s, {100 * idle / full:.2f} %", "1 %")
    (folder / "edit.csv").write_text("part_number,family\n5D-2V-00005,edited\n")
    cablespec(*database, "import", folder / "edit.csv")
    edited = cablespec(*build).seconds
    report("... after one edit", f"{edited:.1f} s, {100 * edited / full:.2f} %", "2 %")


def scale(folder: Path) -> None:
    (_, small), (_, large) = pdf_build(folder, 200), pdf_build(folder, 2000)
    ratio = large.seconds / 10 / small.seconds
    report("2,000 PDFs: time per sheet, over that at 200", f"{ratio:.2f}", "1.2")
    report("... largest process", f"{large.megabytes:.0f} MB", "300 MB")


def book(folder: Path) -> None:
    database = catalogue_of(folder / "book", 200)
    cost = cablespec("--db", database, "book", "--out", folder / "book.pdf")
    report("Book of 200 cables", f"{cost.seconds:.0f} s, {cost.megabytes:.0f} MB", "1500 MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, incremental, scale, book)}
    print_heading()
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
