# shellcheck shell=bash
# Configures and builds one folder. Sourced by the scripts, from the top of the tree.

# configure FOLDER [CMAKE OPTION]...
configure() {
    local folder=$1 options=(-DIADP_WERROR=OFF)
    shift
    if [ "${CI:-}" = true ]; then
        options=(-DIADP_WERROR=ON)
    fi
    if [ ! -f "$folder/CMakeCache.txt" ] && command -v ninja >/dev/null; then
        options+=(-G Ninja)
    fi
    cmake -S . -B "$folder" "${options[@]}" "$@" >/dev/null
}

# build FOLDER [TARGET]...
build() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "$(nproc)" ${1:+--target "$@"}
}
