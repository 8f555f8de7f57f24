"""How ``make`` fills .venv or uses an existing Sage, tried with mocks that install nothing."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")

# It plays Python, pip and uv, records each install, and fails in the roles that BROKEN names.
MOCK = """#!/bin/sh
play() {{ echo "chatter of $1"; case "$BROKEN" in *$1*) exit 1;; esac; }}
case "$*" in
    *print*) echo 3.{minor};;
    *sys.exit*) [ {minor} -ge 11 ];;
    "-m venv .venv") mkdir -p .venv/bin; cp "$0" .venv/bin/python; play venv >/dev/null;;
    "-m pip"*" uv") play bootstrap; cp "$0" .venv/bin/uv;;
    "-m pip"*) play pip; echo pip 3.{minor} >>installs;;
    "pip install"*) play uv; echo uv 3.{minor} >>installs;;
    *) echo "ran $*";;
esac
"""


@pytest.fixture
def make(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    mocks = {"python3.10": 10, "python3.11": None, "python3.12": 12, "python3.13": 13}
    for name, minor in mocks.items():
        (tmp_path / name).write_text(MOCK.format(minor=minor) if minor else "#!/bin/sh\nexit 127")
        (tmp_path / name).chmod(0o755)

    def run(*arguments, broken=""):
        env = {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}", "BROKEN": broken}
        command = ["make", "demo", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


def test_install_is_one_line_and_happens_once(make, tmp_path):
    notice, demo = make().stdout.splitlines()
    assert notice.startswith("Installing Sage") and "minute" in notice
    assert make().stdout.splitlines() == [demo] == ["ran docs/demo.py"]
    # python3.11 is on the PATH but does not run.
    assert (tmp_path / "installs").read_text() == "uv 3.12\n"


@pytest.mark.parametrize("broken", ["bootstrap", "uv"])
def test_pip_takes_over(broken, make, tmp_path):
    result = make(broken=broken)
    assert result.returncode == 0 and "chatter" not in result.stdout + result.stderr
    assert (tmp_path / "installs").read_text() == "pip 3.12\n"


@pytest.mark.parametrize(
    ("python", "broken", "message"),
    [
        ("python3.10", "", "need Python 3.11 or later, but python3.10 is Python 3.10"),
        ("python3.11", "", "python3.11 does not run"),
        ("python3.13", "venv", "python3-venv"),
        ("python3.13", "uv pip", "chatter of pip"),
    ],
)
def test_failure_says_why_and_spoils_no_retry(python, broken, message, make, tmp_path):
    result = make(f"PYTHON={python}", broken=broken)
    assert result.returncode != 0 and message in result.stderr
    assert not (tmp_path / ".venv").exists()
    assert make("PYTHON=python3.12").returncode == 0
    assert (tmp_path / "installs").read_text() == "uv 3.12\n"


@pytest.mark.parametrize(
    ("old", "arguments", "broken", "message"),
    [
        ("python3.10", (), "", "Delete .venv"),
        ("python3.13", ("PYTHON=python3.12",), "", "delete .venv"),
        ("python3.13", (), "uv pip", "install failed"),
    ],
)
def test_an_earlier_venv_is_never_deleted(old, arguments, broken, message, make, tmp_path):
    subprocess.run([tmp_path / old, "-m", "venv", ".venv"], cwd=tmp_path, check=True)
    assert message in make(*arguments, broken=broken).stderr
    assert (tmp_path / ".venv/bin/python").exists()


# A Python that lacks the modules in LACKS, and is the system's own if MANAGED is set.
OWN_PYTHON = """#!/bin/sh
case "$*" in
    *EXTERNALLY-MANAGED*) [ -n "$MANAGED" ];;
    *getusersitepackages*) echo "/own site";;
    *sys.executable*) echo "$0";;
    -c*"${LACKS:-nothing}"*) exit 1;;
    -c*) ;;
    *) echo "ran $*";;
esac
"""
SAGES = {
    "with -python": '[ "$1" = -python ] && shift && exec "$(dirname "$0")/python" "$@"',
    "without": '[ "$1" = -c ] && exec "$(dirname "$0")/python" "$@"; exit 2',
}


@pytest.fixture(params=SAGES)
def make_with_sage(request, tmp_path):
    folder = tmp_path / "my sage"
    folder.mkdir()
    for name, text in (("python", OWN_PYTHON), ("sage", f"#!/bin/sh\n{SAGES[request.param]}")):
        (folder / name).write_text(text)
        (folder / name).chmod(0o755)

    def run(target, **variables):
        env = {"PATH": os.environ["PATH"], **variables}
        command = ["make", target, f"SAGE={folder / 'sage'}"]
        result = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
        return result.stdout.splitlines()[-1] if result.returncode == 0 else result.stderr

    return run


def test_install_into_an_existing_sage(make_with_sage):
    assert make_with_sage("install") == "ran -m pip install ."
    managed = make_with_sage("install", MANAGED="1")
    assert managed == "ran -m pip install --upgrade --target /own site ."
    assert "install python3-pip" in make_with_sage("install", LACKS="pip")


def test_tests_in_an_existing_sage(make_with_sage):
    assert make_with_sage("test-sage").startswith("ran -m pytest -n auto")
    assert make_with_sage("test-sage", LACKS="xdist", PYTEST_ARGS="-x") == "ran -m pytest -x"
    assert "python -m pip install '.[test]'" in make_with_sage("test-sage", LACKS="pytest")
    assert "apt install" in make_with_sage("test-sage", LACKS="pytest", MANAGED="1")


def test_a_missing_sage_is_named():
    command = ["make", "install", "SAGE=no-such-sage"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode != 0 and "no program no-such-sage" in result.stderr
