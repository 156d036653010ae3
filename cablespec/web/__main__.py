"""`cablespec serve` starts the app as a program: python -m cablespec.web CATALOGUE PORT [open]."""

import sys
from pathlib import Path

from cablespec.web.server import serve

if __name__ == "__main__":
    serve(Path(sys.argv[1]), int(sys.argv[2]), open_browser="open" in sys.argv[3:])
