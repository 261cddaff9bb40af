# Sourced by the other scripts. Finds FreeCAD 1.0 or later, or sets one up, and defines
# `with_freecad COMMAND...`, which runs a command where `freecadcmd` works.

PROJECT="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"
CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/freecad-kinetics"
DEBIAN_ROOT="$CACHE/debian-13"
DEBIAN_PACKAGES="freecad python3-numpy python3-scipy python3-matplotlib python3-pytest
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

in_debian_root() {
    # Debian 13's system folders over an otherwise empty root, so that mount points need no write access.
    local mounts=() folder
    for folder in usr etc var bin sbin lib lib64; do
        if [ -e "$DEBIAN_ROOT/$folder" ]; then mounts+=(--ro-bind "$DEBIAN_ROOT/$folder" "/$folder"); fi
    done
    mkdir -p "$CACHE/home"
    bwrap "${mounts[@]}" --dev /dev --proc /proc --bind /tmp /tmp --bind "$CACHE" "$CACHE" \
        --ro-bind-try "$PROJECT/../shared" "$(dirname "$PROJECT")/shared" \
        --bind "$PROJECT" "$PROJECT" --bind "$PWD" "$PWD" --chdir "$PWD" --die-with-parent \
        --setenv PATH /usr/bin:/bin --setenv LANG C.UTF-8 --setenv HOME "$CACHE/home" \
        --unsetenv PYTHONPATH --unsetenv FREECAD_CMD --unsetenv TMPDIR "$@"
}

if FREECAD_FOUND="$(installed_freecad)"; then
    with_freecad() { FREECAD_CMD="$FREECAD_FOUND" "$@"; }
elif [ -e /etc/debian_version ]; then
    FREECAD_FOUND=""
    [ -e "$DEBIAN_ROOT/.complete" ] || set_up_debian_root
    command -v bwrap >/dev/null || apt_install bubblewrap
    with_freecad() { in_debian_root "$@"; }
else
    cat >&2 <<MESSAGE
FreeCAD 1.0 or later is needed. Get it from https://www.freecad.org/downloads.php, then put
freecadcmd on the path or set FREECAD_CMD to it. Without FreeCAD, \`pytest\` runs the core's tests.
MESSAGE
    exit 1
fi
