"""The command line: parse, call, print. Commands import what they need when they run."""

import os


def main() -> None:
    # The arrays are tiny, so BLAS threads would only slow the start and crowd the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from cablespec.cli.app import app

    app(prog_name="cablespec")
