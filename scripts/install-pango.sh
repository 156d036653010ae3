#!/bin/sh
# Install Pango, which WeasyPrint needs for PDF, only where it is missing.
set -eu

if command -v brew >/dev/null; then
    DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
    export DYLD_FALLBACK_LIBRARY_PATH
fi
if .venv/bin/python -c "import weasyprint" >/dev/null 2>&1; then
    exit 0
fi

if command -v apt-get >/dev/null; then
    sudo=$([ "$(id -u)" -eq 0 ] || echo sudo)
    echo "Pango is missing, and PDF needs it. Installing libpango-1.0-0 and libpangoft2-1.0-0 with apt-get."
    $sudo apt-get update
    $sudo apt-get install --yes libpango-1.0-0 libpangoft2-1.0-0
elif command -v brew >/dev/null; then
    echo "Pango is missing, and PDF needs it. Installing pango with brew."
    brew install pango
else
    echo "Pango is missing, and PDF needs it. Install your system's pango package; all else works without it."
fi
