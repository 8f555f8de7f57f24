#!/bin/sh
# Install the package into an existing SageMath, or test it there, for the Makefile:
#     own-sage.sh install SAGE [pip's options]
#     own-sage.sh test SAGE [pytest's options]
set -eu
cd "$(dirname "$0")/.."
action=$1
name=$2
shift 2

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

sage=$(command -v "$name") ||
    fail "There is no program $name. Activate the environment that holds SageMath, or name its" \
        "program, as in SAGE=/path/to/sage. With no SageMath, \`make demo\` installs one in .venv."

# An environment that is not activated keeps Singular, and its Python, beside sage.
PATH=$(cd "$(dirname "$sage")" && pwd):$PATH

if "$sage" -python -c pass 2>/dev/null; then
    sage_python() { "$sage" -python "$@"; }
else
    # Builds such as conda-forge's have no -python and no -pip.
    python=$("$sage" -c 'import sys; print(sys.executable)') || fail "$sage does not start."
    sage_python() { "$python" "$@"; }
fi

has_modules() {
    sage_python -c "import $1" 2>/dev/null
}

# Whether the system's package manager owns this Python, as on Debian, so that pip must not.
is_managed() {
    sage_python -c 'import os, sys, sysconfig
marker = os.path.join(sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED")
sys.exit(sys.prefix != sys.base_prefix or not os.path.exists(marker))'
}

if [ "$action" = install ]; then
    has_modules pip || fail "This SageMath has no pip. On Debian, install python3-pip."
    if is_managed; then
        own=$(sage_python -c 'import site; print(site.getusersitepackages())')
        echo "The system manages this SageMath, so the package goes to $own"
        set -- --upgrade --target "$own" "$@"
    fi
    sage_python -m pip install "$@" .
    exit
fi

if ! has_modules "pytest, nbclient, setuptools, wheel"; then
    if is_managed; then
        fail "Install the test tools first. On Debian:" \
            "    apt install python3-pytest-xdist python3-nbclient python3-pip python3-wheel"
    fi
    fail "Install the test tools first:" \
        "    $(sage_python -c 'import sys; print(sys.executable)') -m pip install '.[test]'"
fi
if has_modules xdist; then
    set -- -n auto --maxprocesses 8 "$@"
fi
sage_python -m pytest "$@"
