#!/bin/sh
# Install one extra of pyproject.toml into .venv, for the Makefile: install.sh EXTRA [PYTHON]
set -eu
cd "$(dirname "$0")/.."
extra=$1
chosen=${2:-}
python=.venv/bin/python
log=.venv/install.log

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

version_of() {
    "$1" -c 'import sys; print("%d.%d" % sys.version_info[:2])' 2>/dev/null
}

# Sage's wheels exist from Python 3.11 on.
has_wheels() {
    "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
}

# A name on the PATH may be a version manager's stub that does not run, so each one is tried.
default_python() {
    for name in python3.11 python3.12 python3.13; do
        if has_wheels $name; then
            echo $name
            return
        fi
    done
    echo python3
}

require_wheels() {
    has_wheels "$1" && return
    found="is Python $(version_of "$1")" || found="does not run"
    fail "Sage's wheels need Python 3.11 or later, but $1 $found." "$2"
}

create_venv() {
    # Until it is filled, .venv goes again on any exit, so that the next try starts afresh.
    trap 'rm -rf .venv' EXIT
    trap 'exit 130' HUP INT TERM
    "$1" -m venv .venv || fail "$1 cannot make .venv. On Debian and Ubuntu, install python3-venv."
}

pip_install() {
    $python -m pip install --disable-pip-version-check --prefer-binary "$@"
}

uv_install() {
    { [ -x .venv/bin/uv ] || pip_install --only-binary :all: uv; } &&
        .venv/bin/uv pip install --python $python "$@"
}

retry="Name another one, as in: make demo PYTHON=python3.11"
[ -z "$chosen" ] || require_wheels "$chosen" "$retry"
if [ -e .venv ] || [ -L .venv ]; then
    # This run did not make it, so it is not this run's to delete.
    require_wheels $python "Delete .venv and try again."
    [ -z "$chosen" ] || [ "$(version_of "$chosen")" = "$(version_of $python)" ] ||
        fail ".venv holds Python $(version_of $python). To use $chosen, delete .venv and try again."
else
    chosen=${chosen:-$(default_python)}
    require_wheels "$chosen" "$retry"
    create_venv "$chosen"
fi

if [ "$extra" = passagemath ]; then
    echo "Installing Sage into .venv (4 GB, once): about a minute on a fast connection ..."
else
    echo "Installing the $extra tools into .venv: a few seconds ..."
fi
if ! uv_install --editable ".[$extra]" >$log 2>&1; then
    echo "uv did not manage, so pip takes over, which can take several minutes ..."
    pip_install --editable ".[$extra]" >>$log 2>&1 ||
        fail "$(tail -n 30 $log)" "" \
            "The install failed under Python $(version_of $python). README.md lists those that work."
fi
trap - EXIT
