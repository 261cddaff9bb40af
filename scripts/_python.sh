# Sourced by the other scripts. Sets up the Pythons that they use, and runs suites side by side.

PROJECT="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"
CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/freecad-kinetics"
. "$PROJECT/scripts/_debian.sh"

python_environment() {
    # Prints the folder of a virtual environment in the cache, named $1, that has the packages after it.
    local folder="$CACHE/python-$1"
    shift
    if [ "$(cat "$folder/.packages" 2>/dev/null)" != "$*" ] || ! "$folder/bin/python" -c '' 2>/dev/null; then
        echo "Installing $* into $folder" >&2
        python3 -m venv --clear "$folder" >&2 || { apt_install python3-venv && python3 -m venv --clear "$folder" >&2; }
        "$folder/bin/python" -m pip install --quiet --disable-pip-version-check "$@" >&2 || return 1
        echo "$*" >"$folder/.packages"
    fi
    echo "$folder"
}

python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || {
    echo "Python 3.11 or later is needed, as python3. Install it, and run this again." >&2
    exit 1
}

newest_python() {
    python_environment newest "numpy>=2" scipy matplotlib pytest distributed build ruff==0.17.8 mypy==2.5.0
}

oldest_python() {
    python_environment oldest "numpy==1.26.*" "scipy==1.11.*" "matplotlib==3.7.*" "pyparsing<3.3" pytest distributed
}

pytest_for_freecad() {
    # pytest is pure Python, so FreeCAD's own Python can borrow it from a folder that holds nothing else.
    local newest
    newest="$(newest_python)" || return 1
    [ -d "$CACHE/pytest/pytest" ] || "$newest/bin/python" -m pip install --quiet --target "$CACHE/pytest" pytest >&2 || return 1
    echo "$CACHE/pytest"
}

side_by_side() {
    # Runs the suites that are named, one to a core, and prints each whole as it ends. Fails if any of them does.
    local run='output="$(scripts/suite "$@" 2>&1)" && verdict=passed || verdict=FAILED
        printf "== %s: %s in %s s\n%s\n" "$*" "$verdict" "$SECONDS" "$output"
        [ "$verdict" = passed ]'
    local cores="${KINETICS_JOBS:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}"
    printf '%s\n' "$@" | xargs -P "$cores" -L 1 bash -c "$run" suite
}
