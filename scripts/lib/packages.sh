# shellcheck shell=bash
# Installs Debian packages, and only those that are missing. Sourced by the scripts.

# shellcheck disable=SC2034 # The scripts that source this file use it.
TEST_PACKAGES=(
    libcmocka-dev curl:curl git:git openssl:openssl locales chromium:chromium fonts-dejavu-core
    gcc-avr avr-libc arduino-core-avr libsimavr-dev libelf-dev
    python3-pytest python3-pytest-xdist python3-zmq python3-jsonschema
    python3-numpy python3-scipy python3-matplotlib python3-pandas
    python3-pip python3-setuptools python3-wheel octave:octave jq:jq dpkg-dev file:file
)

is_debian() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

is_installed() {
    [ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        env DEBIAN_FRONTEND=noninteractive "$@"
    elif command -v sudo >/dev/null; then
        sudo env DEBIAN_FRONTEND=noninteractive "$@"
    else
        echo "There is no sudo here. Run this as root, then try again: $*" >&2
        return 1
    fi
}

# Each argument is a package, or COMMAND:PACKAGE for one that may have come from elsewhere.
need_packages() {
    local wanted missing=()
    for wanted in "$@"; do
        if [[ $wanted == *:* ]]; then
            command -v "${wanted%%:*}" >/dev/null || missing+=("${wanted#*:}")
        elif ! is_debian || ! is_installed "$wanted"; then
            missing+=("$wanted")
        fi
    done
    if [ ${#missing[@]} -eq 0 ]; then
        return
    elif ! is_debian; then
        echo "This is not Debian or Ubuntu. Check that you have the likes of: ${missing[*]}" >&2
        return
    fi
    echo "Installing ${missing[*]}" >&2
    # One unreachable source should not hide the packages that the others have.
    as_root apt-get update -qq || true
    as_root apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# The same for packages that the project can do without, and that some releases lack.
want_packages() {
    local package
    for package in "$@"; do
        if is_debian && ! is_installed "$package" && apt-cache show "$package" >/dev/null 2>&1; then
            need_packages "$package" || echo "Going on without $package." >&2
        fi
    done
}

# Debian's own Python, which is the one that sees its python3-* packages.
system_python() {
    if is_debian; then echo /usr/bin/python3; else echo python3; fi
}

# Debian ships promtool only with Prometheus, which would start as a service. So the package is not
# installed: this one program is taken out of it, into FOLDER.
need_promtool() {
    local folder=$1
    PATH=$PATH:$PWD/$folder/usr/bin
    if command -v promtool >/dev/null; then
        return
    elif ! is_debian; then
        need_packages promtool:promtool
        return
    fi
    mkdir -p "$folder"
    (
        cd "$folder" || exit
        apt-get download -qq prometheus || { as_root apt-get update -qq && apt-get download -qq prometheus; }
        dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x ./usr/bin/promtool
        rm prometheus_*.deb
    )
}
