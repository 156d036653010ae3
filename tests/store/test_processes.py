"""Killed imports, full disks and rival writers, with real processes."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from cablespec import Catalogue
from tests.helpers import (
    STARTER,
    cable_data,
    finish,
    start,
    wait_until,
    with_file_size_limit,
    write_json,
)


@pytest.fixture
def large_file():
    cables = [cable_data(part_number=f"N-{n}", notes="x" * 1500) for n in range(4000)]
    return write_json("large.json", cables)


def assert_as_it_was(path):
    catalogue = Catalogue.open(path)
    assert catalogue.snapshot().cables == STARTER.cables
    assert [change.what for change in catalogue.history()] == ["init"]


def test_an_import_killed_while_it_writes_changes_nothing(catalogue, large_file):
    size = catalogue.path.stat().st_size
    process = start("import", large_file)
    wait_until(lambda: catalogue.path.stat().st_size > size)
    process.kill()
    finish(process)
    assert Path(f"{catalogue.path}-journal").exists()
    assert_as_it_was(catalogue.path)


@pytest.mark.posix("limits the size of files")
def test_a_full_disk_changes_nothing(catalogue, large_file):
    done = finish(start("import", large_file, preexec_fn=with_file_size_limit(1_000_000)))
    assert done.returncode == 1
    assert "free some disk space" in done.stderr
    assert_as_it_was(catalogue.path)


def test_writers_at_once_lose_nothing_and_a_backup_among_them_is_whole(empty):
    names = [[f"W{writer}-{n}" for n in range(150)] for writer in range(4)]
    files = [write_json(f"{it[0]}.json", [cable_data(part_number=n) for n in it]) for it in names]
    processes = [*(start("import", file) for file in files), start("backup", "copy.db")]
    assert [finish(process).returncode for process in processes] == [0] * 5
    assert len(empty.snapshot().cables) == 600
    copy = Catalogue.open("copy.db")
    assert len(copy.snapshot().cables) == 150 * (len(copy.history()) - 1)


def test_a_writer_that_waits_too_long_says_so(catalogue):
    with closing(sqlite3.connect(catalogue.path, isolation_level=None)) as rival:
        rival.execute("BEGIN IMMEDIATE")
        done = finish(start("remove", "5D-2V", env={"CABLESPEC_WAIT_SECONDS": "0.1"}))
    assert done.returncode == 1
    assert "is busy" in done.stderr
    assert_as_it_was(catalogue.path)


def test_opening_a_catalogue_inside_a_change_keeps_its_lock(catalogue):
    with catalogue.change("edit"):
        Catalogue.open(catalogue.path)
        done = finish(start("remove", "5D-2V", env={"CABLESPEC_WAIT_SECONDS": "0.1"}))
    assert "is busy" in done.stderr
    assert_as_it_was(catalogue.path)
