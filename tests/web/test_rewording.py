import re

from cablespec.support.messages import about, field_of, msg
from cablespec.web.rewording import APP_CODES, in_app
from scripts import messages
from tests.support.test_messages import placeholders

# Their messages reach only the command line, or ask for a repair that only it can make.
NOT_IN_THE_APP = {
    "exchange/touchstone.py",
    "operations/diagnosis.py",
    "operations/finding.py",
    "operations/map_offer.py",
    "operations/measuring.py",
    "operations/reprinting.py",
    "store/catalogue.py",
    "store/database.py",
    "web/rewording.py",
    "web/server.py",
}
NEVER_SHOWN = (
    "# ",
    "no kind {kind}",
    "run `brew",
    "{folder} holds the sheets of a catalogue",
    "PlutoPrint makes the same",
)


def names_a_command(text):
    return bool(re.search(r"--\w|`cablespec ", text))


def test_no_cure_in_the_app_names_a_command_or_an_option():
    package = messages.ROOT / "cablespec"
    files = {it.relative_to(package).as_posix(): it for it in package.rglob("*.py")}
    codes = {
        code
        for name, path in files.items()
        if name not in NOT_IN_THE_APP and not name.startswith("cli/")
        for code in messages.keys_in(path)
        if isinstance(code, str) and not code.startswith(NEVER_SHOWN)
    }
    assert [it for it in codes if names_a_command(APP_CODES.get(it, it))] == []
    assert APP_CODES.keys() <= codes
    assert all(placeholders(new) <= placeholders(old) for old, new in APP_CODES.items())


def test_a_cure_and_a_field_are_reworded_however_deep_they_lie():
    cure = msg("{code} has no {key}; give it with `cablespec material set`", code="PE", key="x")
    message = about(field_of("jacket.diameter_mm"), cure)
    assert in_app(message, "en") == "Jacket Diameter: PE has no x; give it on the Materials page"
    assert in_app(message, "ja").startswith("シース 外径: PE のxが未設定です。「材料」のページ")
