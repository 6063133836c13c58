# shellcheck shell=sh disable=SC2034
# What ./run and CI share: the Debian and Ubuntu packages for each job, and installing them.

MAIN_PACKAGES='gcc g++ meson ninja-build pkg-config libsimde-dev libbenchmark-dev libinih-dev
  libcsv-dev libpng-dev libhwloc-dev libcglm-dev'
MESH_PACKAGES='libassimp-dev'
PEER_PACKAGES='libsleef-dev libosmesa6-dev'
TEST_PACKAGES='libcriterion-dev libmpfr-dev glmark2-data assimp-testmodels git xz-utils chromium
  fonts-dejavu-core parallel sqlite3 python3-pandas man-db'

is_debian() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

missing_packages() {
    for package in "$@"; do
        case $package in
        chromium | meson) command -v "$package" >/dev/null && continue ;; # often from snap or pip
        esac
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            printf ' %s' "$package"
    done
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# On other systems this does nothing, and Meson says what it cannot find.
install_packages() {
    is_debian || return 0
    missing=$(missing_packages "$@")
    [ -n "$missing" ] || return 0
    echo "Installing:$missing" >&2
    # One unreachable source need not stop the install.
    as_root apt-get update -qq </dev/null >&2 || true
    # shellcheck disable=SC2086
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        -o Dpkg::Use-Pty=0 $missing </dev/null >&2 && return 0
    echo "Could not install them. As root, run: apt-get install$missing" >&2
    return 2
}

# Shows a command's output only if it fails.
quietly() {
    log=$("$@" 2>&1) || { printf '%s\n' "$log" | grep -v '^\[[0-9]*/' >&2; return 2; }
}
