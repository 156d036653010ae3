"""Import, list and start-up: python -m benchmarks.catalogue"""

import tempfile
from pathlib import Path

from benchmarks.common import Cost, cablespec, print_heading, report, write_cables

LOSS_FILTER = ("--max-loss", 100, "--freq", 100)


def measure(folder: Path, count: int) -> dict[str, Cost]:
    database = ("--db", folder / f"{count}.db")
    cablespec(*database, "init", "--empty")
    return {
        "import": cablespec(*database, "import", write_cables(folder / f"{count}.csv", count)),
        "list": cablespec(*database, "list", repeats=3),
        "list with a loss filter": cablespec(*database, "list", *LOSS_FILTER, repeats=3),
    }


def main(folder: Path) -> None:
    print_heading()
    small, large = measure(folder, 1000), measure(folder, 10_000)
    for name, target in zip(large, ("15 s, 500 MB", "3 s", "10 s"), strict=True):
        cost = large[name]
        report(f"10,000 cables: {name}", f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB", target)
        ratio = cost.seconds / 10 / small[name].seconds
        report("... time per cable, over that at 1,000", f"{ratio:.2f}", "1.3")
    database = ("--db", folder / "starter.db")
    cablespec(*database, "init")
    for command, target in (
        (["--help"], "0.4 s"),
        (["list"], "1.5 s"),
        (["calc", "5D-2V"], "1.5 s"),
    ):
        cost = cablespec(*database, *command, repeats=7)
        report(f"`cablespec {' '.join(command)}`", f"{cost.seconds:.2f} s", target)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
