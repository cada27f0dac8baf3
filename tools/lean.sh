# Sourced by ./test: puts Lean's `lake` on the PATH. One that is there already comes first.
# Otherwise Lean lives in .lean, or where ATSP_LEAN says, and comes from conda-forge.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
lean_folder=${ATSP_LEAN:-$root/.lean}
lean_version=$(sed 's/.*:v//' "$root/lean/lean-toolchain")
lean_stamp="$lean_folder/installed-$lean_version"

find_lean() {
    if ! command -v lake >/dev/null && [ -f "$lean_stamp" ]; then
        # Last, since the folder also has a C compiler and other common programs.
        export PATH="$PATH:$lean_folder/bin"
    fi
    command -v lake >/dev/null
}

install_lean() {
    local installer action=create
    installer=$(type -P micromamba || type -P mamba || type -P conda) || return 1
    if [ -d "$lean_folder/conda-meta" ]; then
        action=install
    elif [ -n "$(ls -A "$lean_folder" 2>/dev/null)" ]; then # conda would delete what is in it
        echo "Lean is not installed into $lean_folder, which holds other files." >&2
        return 1
    else
        rmdir "$lean_folder" 2>/dev/null || true # micromamba refuses even an empty folder
    fi
    echo "Installing Lean $lean_version into $lean_folder (about 4 GB) ..." >&2
    "$installer" "$action" --yes --quiet --prefix "$lean_folder" \
        --override-channels --channel conda-forge "lean4=$lean_version" >&2 && touch "$lean_stamp"
}

# Lean is large, so it is fetched only if it is required. Otherwise its tests are skipped without it.
prepare_lean() {
    if find_lean || [ "${ATSP_REQUIRE_LEAN:-}" != 1 ] || { install_lean && find_lean; }; then
        return 0
    fi
    echo "Lean is required, but could not be found or installed; see lean/README.md." >&2
    return 2
}
