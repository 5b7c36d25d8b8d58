#!/bin/sh
# Runs this bundle on Souffle, and prints its triples as N-Triples or its answers as TSV.
# Exit status: 0 done, 2 wrong usage, 4 a value that Souffle cannot hold, 5 the engine is missing
# or failed, 6 a limit was reached, 7 the input is inconsistent.
set -u
LC_ALL=C
export LC_ALL

native=false
threads=1
keep_going=0

usage='usage: run.sh [--native | --interpreted] [--threads N] [--keep-going]'

fail() {
    printf 'error: %s\n' "$2" >&2
    exit "$1"
}

while [ $# -gt 0 ]; do
    case $1 in
    --native) native=true ;;
    --interpreted) native=false ;;
    --keep-going) keep_going=1 ;;
    --threads=*) threads=${1#*=} ;;
    --threads)
        [ $# -gt 1 ] || fail 2 "$usage"
        shift
        threads=$1
        ;;
    -h | --help)
        printf '%s\n' "$usage"
        exit 0
        ;;
    *) fail 2 "$usage" ;;
    esac
    shift
done
case $threads in
'' | 0* | *[!0-9]*) fail 2 '--threads takes a number from 1 up' ;;
esac

absolute() {
    case $1 in
    /*) printf '%s\n' "$1" ;;
    *) printf '%s\n' "$PWD/$1" ;;
    esac
}

souffle=$(command -v "${HORNCAST_SOUFFLE:-souffle}") ||
    fail 5 'souffle is not installed: see https://souffle-lang.github.io/install'
souffle=$(absolute "$souffle")

script=$(absolute "$0")
while [ -L "$script" ] && target=$(readlink "$script"); do
    script=$(cd "${script%/*}/" && absolute "$target")
done
bundle=${script%/*}/

work=$(absolute "${TMPDIR:-/tmp}")/horncast-$$-$(date +%s)
mkdir -m 700 "$work" || fail 5 'cannot make a temporary folder'
engine=
trap '[ -z "$engine" ] || kill "$engine" 2>/dev/null; cd /; rm -rf "$work"' EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 141' PIPE
trap 'exit 143' TERM
cd "$work" || exit 5
ln -s "$bundle" bundle && mkdir out || exit 5

# Runs a command in the background, where a signal to this script does not have to wait for it.
supervise() {
    TMPDIR=$work GOMP_SPINCOUNT=3000 "$@" </dev/null &
    engine=$!
    wait "$engine"
    set -- $?
    engine=
    return "$1"
}

# Sets $binary to the program compiled for this engine, and keeps it if the bundle is writable.
compile() {
    stamp=$({
        "$souffle" --version
        cksum <"$souffle"
        find bundle/ -name '*.dl' | sort | while read -r file; do cat "$file"; done
    } | cksum | tr ' ' -)
    binary=bundle/native/program-$stamp
    [ -x "$binary" ] && return
    supervise "$souffle" --no-preprocessor -j2 -o program bundle/program.dl >&2
    [ -x program ] || fail 5 'souffle did not compile the program, which takes a C++ compiler and Python'
    { mkdir -p bundle/native && cp program "$binary.$$" && mv "$binary.$$" "$binary"; } 2>/dev/null ||
        echo 'warning: cannot keep the compiled program in the bundle' >&2
    binary=./program
}

if $native; then
    compile
    set -- "$binary"
else
    set -- "$souffle" --no-preprocessor bundle/program.dl
fi
supervise "$@" -Fbundle -Dout "-j$threads" >sizes || fail 5 "souffle failed (exit status $?)"

# The order of Souffle's rows depends on its threads.
for file in out/*.csv; do
    [ ! -s "$file" ] || [ -z "$(tail -c 1 "$file")" ] || fail 5 "souffle left $file unfinished"
    [ ! -s "$file" ] || sort -o "$file" "$file" || fail 5 "cannot sort $file"
done

awk -v keep_going="$keep_going" -f bundle/print.awk bundle/outputs.tsv >result
status=$?
case $status in
0) cat result ;;
7)
    [ "$keep_going" = 0 ] || cat result
    exit 7
    ;;
1 | 2) fail 5 'cannot write the result' ;;
*) exit "$status" ;;
esac
