# Sourced by the other scripts. Chooses a FreeCAD, sets one up if there is none, and runs files in it.

. "$(dirname "${BASH_SOURCE[0]}")/_python.sh"

OWN_FREECAD=""
if [[ "${KINETICS_FREECAD:-own}" == *own* ]]; then
    own_variables="$(python3 "$PROJECT/scripts/_own_freecad.py" "$PROJECT")" || exit 1
    eval "$own_variables"
fi
# The FreeCADs to use: "own", "1.0" or "1.1". The test script takes each in turn, and the others take the first.
if [ -n "${KINETICS_FREECAD:-}" ]; then
    read -r -a FREECADS <<<"$KINETICS_FREECAD"
elif [ -n "$OWN_FREECAD" ]; then
    FREECADS=(own)
else
    FREECADS=(1.0 1.1)
fi

use_freecad() {
    # Makes $1 the FreeCAD that in_freecad and the command line run. Fails if it cannot be had.
    if [ "$1" = own ] && [ -n "$OWN_FREECAD" ]; then
        FREECAD_CMD="$OWN_FREECAD" FREECAD_VERSION="$OWN_VERSION" XVFB_RUN="xvfb-run" SHARED="$OWN_SHARED"
        FREECAD_CONSOLE=("${OWN_CONSOLE[@]}") FREECAD_GUI=("${OWN_GUI[@]}")
        if [ -n "$SHARED" ]; then export TMPDIR="$SHARED"; fi  # a sandbox has a /tmp of its own
    elif [ "$1" != own ] && [ -e /etc/debian_version ]; then
        local programs
        programs="$(debian_freecad "$1")" || return 1
        FREECAD_CMD="$programs/freecadcmd" XVFB_RUN="$programs/xvfb-run" SHARED=""
        FREECAD_CONSOLE=("$FREECAD_CMD") FREECAD_GUI=(freecad)
        FREECAD_VERSION="$("$FREECAD_CMD" --version 2>&1 </dev/null | sed -n 's/^FreeCAD \([0-9]*\.[0-9]*\).*/\1/p')"
    else
        cat >&2 <<MESSAGE
FreeCAD 1.0 or later is needed. Get it from https://www.freecad.org/downloads.php, then put
freecadcmd on the path or set FREECAD_CMD to it. Without FreeCAD, \`pytest\` runs the core's tests.
MESSAGE
        return 1
    fi
    if [ "$1" != own ] && [ "$FREECAD_VERSION" != "$1" ]; then
        echo "The FreeCAD that was set up as $1 says that it is ${FREECAD_VERSION:-unable to start}." >&2
        return 1
    fi
    export FREECAD_CMD
}

use_freecad "${FREECADS[0]}" || exit 1

need_xvfb() {
    [ "$(uname)" != Linux ] || command -v "$XVFB_RUN" >/dev/null || apt_install xvfb xauth
}

in_freecad() {
    # Runs a Python file in FreeCAD, under a scratch home that has this checkout in its Mod folder.
    # $1 is "console" or "gui". The file gets the arguments after it, and its exit code is returned.
    local mode="$1" home addons code
    shift
    home="$(mktemp -d)"
    addons="$home/data/FreeCAD/v${FREECAD_VERSION/./-}/Mod"
    if [ "$FREECAD_VERSION" = 1.0 ]; then addons="$home/data/FreeCAD/Mod"; fi
    mkdir -p "$addons"
    ln -s "$PROJECT" "$addons/Kinetics"
    local command=("${FREECAD_CONSOLE[@]}") arguments=("$@") index
    local scratch=(HOME="$home" XDG_DATA_HOME="$home/data" XDG_CONFIG_HOME="$home/config" XDG_CACHE_HOME="$home/cache")
    if [ "$mode" = gui ] && [ "$(uname)" = Linux ]; then
        need_xvfb
        # Two that start together would both take the first free display, so each starts its search elsewhere.
        command=("$XVFB_RUN" -n "$((100 + $$ % 400))" -a -s "-screen 0 1440x900x24" "${FREECAD_GUI[@]}")
    elif [ "$mode" = gui ]; then
        command=("${FREECAD_GUI[@]}")
    fi
    if [ -n "$SHARED" ]; then
        # A sandbox sets its own home, and is found through the real one. A Snap cannot read the cache, which is hidden.
        scratch=(FREECAD_USER_HOME="$home")
        command+=(--user-cfg "$home/user.cfg" --module-path "$PROJECT")
        for index in "${!arguments[@]}"; do
            if [[ "${arguments[index]}" == "$CACHE"/* ]]; then
                cp -R "${arguments[index]}" "$home/argument-$index"
                arguments[index]="$home/argument-$index"
            fi
        done
    fi
    env -u PYTHONPATH -u PYTHONHOME "${scratch[@]}" \
        KINETICS_HOME="$home" KINETICS_ARGUMENTS="$(printf '%s\n' "${arguments[@]}")" \
        "${command[@]}" "$PROJECT/scripts/_freecad_main.py" </dev/null >"$home/chatter" 2>&1 || true
    cat "$home/output" 2>/dev/null || true
    code="$(cat "$home/code" 2>/dev/null)" || { code=1; echo "FreeCAD stopped early:"; tail -n 40 "$home/chatter"; }
    # FreeCAD only prints what a command or a callback raises, and such an error must not pass unseen.
    if grep -a -A 25 'Traceback (most recent call last)' "$home/chatter" | grep -aq 'File ".*\(freecad_kinetics\|Mod/Kinetics\)'; then
        grep -a -A 25 'Traceback (most recent call last)' "$home/chatter" | head -n 80
        code=1
    fi
    rm -rf "$home"
    return "$code"
}
