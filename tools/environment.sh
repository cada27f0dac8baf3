# Sourced by ./run and ./test: puts a virtual environment with this project on the PATH.
# It lives in .venv, or where ATSP_VENV says, and is updated when pyproject.toml changes.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=${ATSP_VENV:-$root/.venv}

find_python() {
    for candidate in "${PYTHON:-python3}" python3.13 python3.12 python3.11; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "Python 3.11 or later is needed; set PYTHON to one." >&2
    return 2
}

# The argument is empty, or an extra such as [test].
prepare() {
    local stamp="$venv/installed$1.toml" python
    if ! cmp -s "$root/pyproject.toml" "$stamp"; then
        echo "Setting up $venv ..." >&2
        if [ ! -x "$venv/bin/pip" ]; then
            python=$(find_python)
            "$python" -m venv "$venv" >&2
        fi
        "$venv/bin/pip" install --quiet --disable-pip-version-check --editable "$root$1" >&2
        # pip does this for every other installation. Python itself may be set never to.
        "$venv/bin/python" -m compileall -qq "$root/atsp_verified" "$root/invariants" || true
        cp "$root/pyproject.toml" "$stamp"
    fi
    export PATH="$venv/bin:$PATH"
}
