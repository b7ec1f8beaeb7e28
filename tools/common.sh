# shellcheck shell=bash
# Shared by the scripts in tools/ and .ci/, which run from the project's root.

# configure DIRECTORY [MESON OPTION]...
# Makes DIRECTORY a build with these options. Those not named keep the value that they have there.
configure() {
    local directory=$1 log
    shift
    mkdir -p "$directory"
    log=$directory/configure.log
    # Optional features are looked for again when the request or the installed packages changed.
    local request
    request="$PWD $* $(stat -c %Y /var/lib/dpkg/status 2>/dev/null || true)"
    if [[ -f $directory/build.ninja && $(cat "$directory/request" 2>/dev/null) == "$request" ]]; then
        return
    fi
    rm -f "$directory/request"
    # Meson 1.0 drops some options that are given to --reconfigure.
    if ! { [[ -f $directory/build.ninja ]] && { (($# == 0)) || meson configure "$directory" "$@"; } &&
        meson setup --reconfigure "$directory"; } &>"$log"; then
        rm -rf "$directory"/meson-{private,info} "$directory/build.ninja"
        meson setup "$directory" "$@" &>"$log" || {
            cat "$log" >&2
            return 1
        }
    fi
    echo "$request" >"$directory/request"
}

# The options of the build in build/, whatever it was last configured for.
# shellcheck disable=SC2034
optimised=(--buildtype=release -Db_sanitize=none -Dwerror=false)

refuse() {
    echo "$1" >&2
    exit 2
}
