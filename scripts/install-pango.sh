#!/bin/sh
# Install Pango, which WeasyPrint needs, where it is missing and nobody need be asked for a password.

if command -v brew >/dev/null; then
    DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
    export DYLD_FALLBACK_LIBRARY_PATH
fi
.venv/bin/python -c "import weasyprint" >/dev/null 2>&1 && exit 0

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo --non-interactive "$@"; fi
}

if command -v apt-get >/dev/null && as_root true 2>/dev/null; then
    echo "Installing Pango for WeasyPrint with apt-get."
    as_root apt-get update && as_root apt-get install --yes libpango-1.0-0 libpangoft2-1.0-0 && exit 0
elif command -v brew >/dev/null; then
    echo "Installing Pango for WeasyPrint with brew."
    brew install pango && exit 0
fi
echo "Pango is missing and cannot be installed from here, so PlutoPrint makes the PDFs."
