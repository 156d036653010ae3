import gc
import json
import shutil

import pytest
from typer.testing import CliRunner

from cablespec import Catalogue
from cablespec.cli.app import app

# As the command line does: frequent collections slow WeasyPrint badly.
gc.set_threshold(200_000)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("CABLESPEC_DB", "CABLESPEC_WAIT_SECONDS", "EDITOR", "VISUAL"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def new_catalogues(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalogues")
    Catalogue.create(folder / "starter.db")
    Catalogue.create(folder / "empty.db", empty=True)
    return folder


@pytest.fixture
def catalogue(new_catalogues, tmp_path):
    """./cablespec.db with the starter cables."""
    return Catalogue.open(shutil.copy(new_catalogues / "starter.db", tmp_path / "cablespec.db"))


@pytest.fixture
def empty(new_catalogues, tmp_path):
    """./cablespec.db with materials only."""
    return Catalogue.open(shutil.copy(new_catalogues / "empty.db", tmp_path / "cablespec.db"))


class CommandLine:
    def __call__(self, *arguments, exit_code=0):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == exit_code, result.output
        return result

    def json(self, *arguments, exit_code=0):
        return json.loads(self(*arguments, "--json", exit_code=exit_code).stdout)

    def refused(self, *arguments):
        return self(*arguments, exit_code=1).stderr


@pytest.fixture
def cli(monkeypatch):
    # Spawning workers costs seconds; the tests with real processes cover them.
    monkeypatch.setattr("cablespec.cli.publishing.available_cores", lambda: 0)
    return CommandLine()
