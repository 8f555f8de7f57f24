"""Install and import the package of the paper's authors, whose import name is the same as ours."""

from __future__ import annotations

import importlib
import importlib.util
import subprocess
import sys
from pathlib import Path
from types import ModuleType

VERSION = "0.3.0"
ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "build" / "published"
# The variants of its call: with its default back end, and with msolve.
MSOLVE = "published-msolve"
BACK_ENDS = ("published", MSOLVE)
_MACAULAY2 = "sage.interfaces.macaulay2"


def install() -> None:
    """Put the package in a folder of its own, unless it is there."""
    if (FOLDER / f"sage_acsv-{VERSION}.dist-info").is_dir():
        return
    pip = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check"]
    options = ["--no-deps", "--upgrade", "--target", str(FOLDER)]
    subprocess.run([*pip, *options, f"sage-acsv=={VERSION}"], check=True)


def activate() -> None:
    """Make ``sage_acsv`` mean the published package in this process."""
    # It imports the interface of an optional backend, which Sage's standard wheels leave out.
    if importlib.util.find_spec(_MACAULAY2) is None:
        placeholder = ModuleType(_MACAULAY2)
        placeholder.Macaulay2 = object
        sys.modules[_MACAULAY2] = placeholder
    sys.path.insert(0, str(FOLDER))
    if FOLDER not in Path(importlib.import_module("sage_acsv").__file__).parents:
        raise RuntimeError(f"sage_acsv was not imported from {FOLDER}")
