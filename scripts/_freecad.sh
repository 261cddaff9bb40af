# Sourced by the other scripts. Finds FreeCAD 1.0 or later, or sets one up, and exports FREECAD_CMD.

PROJECT="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"
CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/freecad-kinetics"
DEBIAN_ROOT="$CACHE/debian-13"
DEBIAN_PACKAGES="freecad python3-numpy python3-scipy python3-matplotlib
    xvfb xauth libgl1-mesa-dri fonts-dejavu-core"

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_install() {
    as_root apt-get update -qq || true  # one dead source must not stop the install
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

installed_freecad() {
    # The same search as the command line makes, run as a file so that it needs no numpy.
    python3 "$PROJECT/freecad_kinetics/_launch/locate.py" 2>/dev/null
}

set_up_debian_root() {
    cat >&2 <<MESSAGE
No FreeCAD 1.0 or later was found. Setting one up, which takes a few minutes and 2.5 GB:
  - install debootstrap and bubblewrap with apt (as root, or through sudo)
  - unpack Debian 13 with its FreeCAD into $DEBIAN_ROOT
Nothing else on this system changes. Delete that folder to undo it.
MESSAGE
    apt_install debootstrap bubblewrap
    mkdir -p "$CACHE"
    local log="$CACHE/setup.log"
    as_root rm -rf --one-file-system "$DEBIAN_ROOT"  # what an interrupted set-up left
    # shellcheck disable=SC2086
    {
        as_root debootstrap --variant=minbase trixie "$DEBIAN_ROOT" &&
            as_root chroot "$DEBIAN_ROOT" apt-get update &&
            as_root env DEBIAN_FRONTEND=noninteractive chroot "$DEBIAN_ROOT" \
                apt-get install -y --no-install-recommends $DEBIAN_PACKAGES &&
            as_root chroot "$DEBIAN_ROOT" apt-get clean &&
            as_root touch "$DEBIAN_ROOT/.complete"
    } >"$log" 2>&1 || {
        tail -n 20 "$log" >&2
        echo "Setting up FreeCAD failed. The whole log is in $log" >&2
        exit 1
    }
}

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
if FREECAD_CMD="$(installed_freecad)"; then
    FREECAD_GUI="$(dirname "$FREECAD_CMD")/$(basename "$FREECAD_CMD" | sed 's/\.\?[Cc]md//')"
    XVFB_RUN="xvfb-run"
elif [ -e /etc/debian_version ]; then
    [ -e "$DEBIAN_ROOT/.complete" ] || set_up_debian_root
    command -v bwrap >/dev/null || apt_install bubblewrap
    mkdir -p "$CACHE/bin"
    for program in freecadcmd freecad xvfb-run; do install "$PROJECT/scripts/_in_debian_root" "$CACHE/bin/$program"; done
    FREECAD_CMD="$CACHE/bin/freecadcmd" FREECAD_GUI="freecad" XVFB_RUN="$CACHE/bin/xvfb-run"
else
    cat >&2 <<MESSAGE
FreeCAD 1.0 or later is needed. Get it from https://www.freecad.org/downloads.php, then put
freecadcmd on the path or set FREECAD_CMD to it. Without FreeCAD, \`pytest\` runs the core's tests.
MESSAGE
    exit 1
fi
export FREECAD_CMD

in_freecad() {
    # Runs a Python file in FreeCAD, under a scratch home that has this checkout in its Mod folder.
    # $1 is "console" or "gui". The file gets the arguments after it, and its exit code is returned.
    local mode="$1" home code
    shift
    home="$(mktemp -d)"
    mkdir -p "$home/data/FreeCAD/Mod"
    ln -s "$PROJECT" "$home/data/FreeCAD/Mod/Kinetics"
    local command=("$FREECAD_CMD")
    if [ "$mode" = gui ] && [ "$(uname)" = Linux ]; then
        command -v "$XVFB_RUN" >/dev/null || apt_install xvfb xauth
        command=("$XVFB_RUN" -a -s "-screen 0 1440x900x24" "$FREECAD_GUI")
    elif [ "$mode" = gui ]; then
        command=("$FREECAD_GUI")
    fi
    env -u PYTHONPATH -u PYTHONHOME HOME="$home" XDG_DATA_HOME="$home/data" XDG_CONFIG_HOME="$home/config" \
        XDG_CACHE_HOME="$home/cache" KINETICS_HOME="$home" KINETICS_ARGUMENTS="$(printf '%s\n' "$@")" \
        "${command[@]}" "$PROJECT/scripts/_freecad_main.py" </dev/null >"$home/chatter" 2>&1 || true
    cat "$home/output" 2>/dev/null || true
    code="$(cat "$home/code" 2>/dev/null)" || { code=1; echo "FreeCAD stopped early:"; tail -n 40 "$home/chatter"; }
    # FreeCAD only prints what a command or a callback raises, and such an error must not pass unseen.
    if grep -a -A 25 'Traceback (most recent call last)' "$home/chatter" | grep -aq 'freecad_kinetics\|Mod/Kinetics'; then
        grep -a -A 25 'Traceback (most recent call last)' "$home/chatter" | head -n 80
        code=1
    fi
    rm -rf "$home"
    return "$code"
}
