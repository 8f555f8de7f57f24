"""Install the package, without the network, and use it away from the checkout."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

from sage_acsv import __version__

ROOT = Path(__file__).resolve().parents[2]
PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check", "--no-cache-dir")
# Dependencies are not switched off: with no index, a hard one that is absent fails the install.
OFFLINE = ("--no-index", "--no-build-isolation")
TOP_FILES = ("pyproject.toml", "MANIFEST.in", "README.md", "LICENSE")
LITTER = re.compile(r"__pycache__|_build$|\.")
FIRST_IMPORT = """
import sage_acsv
from sage.all import SR
print(sage_acsv.__file__)
print(sage_acsv.diagonal_coefficients(SR("1/(1-x-y)"), count=4))
"""


def run(*command, cwd, env=None):
    result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def source(tmp_path):
    """Copy the project, so that a build leaves nothing in the checkout."""
    folder = tmp_path / "source"
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "sage_acsv", folder / "sage_acsv", ignore=ignore)
    for name in TOP_FILES:
        shutil.copy(ROOT / name, folder)
    return folder


def modules_in(package):
    return {path.relative_to(package) for path in package.rglob("*.py")}


def install_and_use(requirement, folder):
    target = folder / "target"
    run(*PIP, "install", *OFFLINE, "--target", target, requirement, cwd=folder)
    package = target / "sage_acsv"
    assert {path.name.split("-")[0] for path in target.iterdir()} == {"sage_acsv"}
    assert modules_in(package) == modules_in(ROOT / "sage_acsv")
    assert (package / "py.typed").exists()
    env = {**os.environ, "PYTHONPATH": str(target)}
    output = run(sys.executable, "-c", FIRST_IMPORT, cwd=folder, env=env)
    assert output.splitlines() == [str(package / "__init__.py"), "[1, 2, 6, 20]"]


def test_wheel(source, tmp_path):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source, cwd=tmp_path)
    wheel = tmp_path / f"sage_acsv-{__version__}-py3-none-any.whl"
    with zipfile.ZipFile(wheel) as archive:
        assert any(name.endswith("/LICENSE") for name in archive.namelist())
        assert b"License ::" not in archive.read(f"sage_acsv-{__version__}.dist-info/METADATA")
    install_and_use(wheel, tmp_path)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_git_url(source, tmp_path):
    # Inside a git hook, these variables would point the commands at the real repository.
    env = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    for command in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-m", "Test")):
        run("git", *command, cwd=source, env=env)
    install_and_use(f"git+{source.as_uri()}", tmp_path)


def files_in(folder):
    """List what the tests and the Makefile read, without what a run leaves there."""
    parts = ("sage_acsv", "tests", "benchmarks", "docs", "notebooks", "scripts")
    paths = [path for part in parts for path in (folder / part).rglob("*")]
    paths += [folder / name for name in (*TOP_FILES, "Makefile", "CITATION.cff")]
    files = (path.relative_to(folder) for path in paths if path.is_file())
    return {path for path in files if not any(map(LITTER.match, path.parts))}


def test_source_distribution_holds_what_its_tests_need(tmp_path):
    source, files = tmp_path / "source", files_in(ROOT)
    for path in files:
        (source / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / path, source / path)
    build = "from setuptools.build_meta import build_sdist; build_sdist('..')"
    run(sys.executable, "-c", build, cwd=source)
    (archive,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(archive) as tar:
        shipped = {Path(*Path(name).parts[1:]) for name in tar.getnames()}
    assert {Path("tests/oracle.py"), Path("tests/data/version1.pickle")} <= files
    assert files - shipped == set()
    install_and_use(archive, tmp_path)


@pytest.mark.skipif(not importlib.util.find_spec("sage.cli"), reason="needs Sage's newer launcher")
def test_the_launcher_of_sage_prints_no_timings():
    code = "from sage_acsv import analyze; print(analyze(1/(1 - 2*var('x'))))"
    env = {**os.environ, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "sage.cli", "-c", code]
    result = subprocess.run(command, env=env, capture_output=True, text=True)
    assert "2^n" in result.stdout and "sage_acsv:" not in result.stderr


def test_citation_names_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_import_without_sage_says_how_to_get_it():
    # -S and -E hide every installed package.
    command = [sys.executable, "-S", "-E", "-c", "import sage_acsv"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    message = result.stderr.splitlines()[-1]
    assert message.startswith("ModuleNotFoundError: sage_acsv needs SageMath")
    assert "sage -pip install" in message
    assert "pip install passagemath-standard" in message
