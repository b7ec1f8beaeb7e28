"""An output appears whole or not at all, and long runs tell how far they are."""

import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from running import FUGAX, Y8, files_here, refused, run, write

SMALL = ("eval", Y8, "--P", "1bar", "--T", "300", "--out", "Z")
LARGE = ("eval", Y8, "--P", "1:300bar:300", "--T", "300:400:300", "--out", "Z")
ENDLESS = ("eval", Y8, "--P", "1:300bar:100000", "--T", "300:400:100000", "--out", "Z")
ROWS = b"P,T\n" + b"1e6,300\n" * 1_000_000


@pytest.fixture(params=["out.csv", "out.h5"])
def earlier(request):
    if request.param.endswith(".h5"):
        request.getfixturevalue("hdf5")
    return Path(write(request.param, "earlier"))


@pytest.mark.parametrize("size", [2000, 500_000])
@pytest.mark.parametrize("from_csv", [False, True])
def test_a_failed_write_leaves_the_earlier_file(earlier, size, from_csv):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    words = ("eval", Y8, "-", "--out", "Z") if from_csv else LARGE
    saying = [f"cannot write {earlier}", "too large"]
    refused(*words, "-o", earlier, code=1, saying=saying, preexec_fn=limit, input=ROWS)
    assert earlier.read_text() == "earlier"
    assert files_here() == [earlier.name]


def test_a_bad_row_leaves_the_earlier_file(earlier):
    rows = ROWS[:800_004] + b"oops\n"
    refused("eval", Y8, "-", "--out", "Z", "-o", earlier, code=1, saying="line 100002", input=rows)
    assert earlier.read_text() == "earlier"
    assert files_here() == [earlier.name]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_kill_leaves_the_earlier_file(earlier, number):
    command = [FUGAX, "eval", Y8, "-", "--out", "Z", "-o", earlier]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.write(ROWS)
        process.stdin.flush()
        while len(files_here()) == 1 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait() == -number
    assert earlier.read_text() == "earlier"
    assert len(files_here()) == 1 + (number == signal.SIGKILL)


def test_replacing_keeps_links_and_permissions(earlier):
    earlier.chmod(0o640)
    link = Path("link" + earlier.suffix)
    link.symlink_to(earlier)
    assert "1 cell in" in run(*SMALL, "-o", link).err
    assert link.is_symlink()
    assert earlier.read_bytes() != b"earlier"
    assert earlier.stat().st_mode & 0o777 == 0o640


def test_an_input_is_never_replaced():
    states = write("states.csv", "P,T\n1e6,300\n")
    refused("flash", Y8, states, "-o", "./states.csv", code=2, saying="replace an input")


def test_a_missing_folder(earlier):
    refused(*SMALL, "-o", "absent" / earlier, code=1, saying=["absent/out", "No such file"])


def test_a_pipe_is_written_directly():
    assert run(*SMALL, "-o", "/dev/stdout").out == run(*SMALL).out


def test_full_standard_output():
    with open("/dev/full", "wb") as full:
        done = subprocess.run([FUGAX, *SMALL], stdout=full, stderr=subprocess.PIPE, check=False)
    assert done.returncode == 1
    assert b"No space left" in done.stderr


def test_progress_shows_on_a_terminal():
    screen, terminal = pty.openpty()
    with subprocess.Popen([FUGAX, *ENDLESS], stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = os.read(screen, 200)
        finally:
            process.kill()
    os.close(screen)
    assert b" of 10000000000 cells" in shown
