"""An office's builds: each in a process of its own, in turn, and from what its person may see."""

import io
import multiprocessing
import os
import subprocess
import sys
import threading
import time
import zipfile

import pytest

from cablespec import save_cable
from cablespec.operations.documents import handouts
from cablespec.sheets.batch import aside
from cablespec.store.catalogue import Catalogue
from cablespec.store.database import WAIT_VARIABLE, Database
from cablespec.support.messages import msg
from cablespec.web.jobs import stop_jobs
from tests.helpers import cable_data
from tests.offices import hire_staff, office_app, signed_in


@pytest.fixture
def office(empty):
    hire_staff(empty)
    return office_app(empty)


def finished(client):
    while not client.get("/build/progress").json["finished"]:
        time.sleep(0.02)
    return client.get("/build").text


def zipped(client):
    client.post("/build", data={"what": "sheets"})
    assert "The sheets are in" not in finished(client)
    with client.get("/build/download") as answer, zipfile.ZipFile(io.BytesIO(answer.data)) as held:
        return {name: held.read(name) for name in held.namelist()}


def test_a_viewers_build_has_no_draft_and_leaves_the_editors_folder_alone(empty, office):
    save_cable(empty, cable_data(part_number="OPEN-1"))
    save_cable(empty, cable_data(part_number="SOON-2", status="draft"))
    files = zipped(signed_in(office, "viewer"))
    assert sorted(files) == ["OPEN-1.html", "OPEN-1.pdf", "index.html"]
    assert b"SOON" not in files["index.html"]
    assert not (empty.path.parent / "sheets").exists()


def test_full_builds_take_turns_and_a_family_does_not_wait(office, monkeypatch):
    begun, go_on = threading.Event(), threading.Event()

    def held_up(work, progress, scratch):
        if work.args[1].is_full:
            begun.set()
            go_on.wait(30)
        return handouts.Handout(msg("The book is ready: {pages} pages.", pages=7))

    monkeypatch.setattr(aside, "run_aside", held_up)
    first, second, third = (signed_in(office, role) for role in ("editor", "viewer", "admin"))
    try:
        first.post("/build", data={"what": "sheets"})
        assert begun.wait(30)
        second.post("/build", data={"what": "book"})
        third.post("/build", data={"what": "book", "family": "D-2V"})
        assert "7 pages" in finished(third)
        assert "Waiting for another" not in first.get("/build").text
        assert first.get("/build/progress?waiting=1").json["finished"]
        assert "Waiting for another" in second.get("/build").text
        assert not second.get("/build/progress?waiting=1").json["finished"]
    finally:
        go_on.set()
    assert "7 pages" in finished(second)


def test_a_stop_ends_the_build_in_hand_and_those_that_wait(office):
    clients = [signed_in(office, role) for role in ("editor", "viewer")]
    for client in clients:
        client.post("/build", data={"what": "sheets"})
    stop_jobs()
    assert not multiprocessing.active_children()
    for client in clients:
        assert "The build was stopped" in client.get("/build").text


def test_reading_a_copy_holds_up_no_save(empty, monkeypatch):
    monkeypatch.setenv(WAIT_VARIABLE, "0.01")
    database = Database(empty.path)
    database.open_copy()
    with Catalogue(database).reading() as reading:
        assert not reading.has_cable("A-1")
        save_cable(empty, cable_data(part_number="A-1"))


_PARENT = """
import os, sys, threading, time
from cablespec.sheets.batch.aside import give_way, run_aside

def work(progress):
    before = os.nice(0)
    give_way()
    print(os.nice(0) > before or before == 19, flush=True)
    time.sleep(50)
    print("still running")

if __name__ == "__main__":
    arguments = work, lambda *_: None, sys.argv[1]
    threading.Thread(target=run_aside, args=arguments, daemon=True).start()
    input()
"""


@pytest.mark.skipif(not hasattr(os, "nice"), reason="reads a POSIX priority")
@pytest.mark.parametrize("is_killed", [False, True])
def test_work_aside_gives_way_and_ends_with_its_parent(tmp_path, is_killed):
    script = tmp_path / "parent.py"
    script.write_text(_PARENT)
    command = [sys.executable, script, tmp_path / "scratch"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, **pipes) as parent:
        assert parent.stdout.readline() == "True\n"
        parent.kill() if is_killed else parent.stdin.close()
        # The pipe ends only when the child, which shares it, has ended too.
        assert parent.stdout.read() == ""
