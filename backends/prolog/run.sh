#!/bin/sh
# Runs the rules of this bundle on its data, and on any N-Triples files that are named
# (- is standard input). Prints the results only if the whole run succeeds.
#
# With --keep-going, an inconsistent input has its results printed too, before the exit with 7.
#
# usage: run.sh [--keep-going] [FILE.nt ...]
set -eu

engine=swi

fail() {
    status=$1
    shift
    printf 'error: %s\n' "$*" >&2
    exit "$status"
}

script=$0
while [ -h "$script" ]; do
    target=$(readlink -- "$script")
    case $target in
        /*) script=$target ;;
        *) script=$(dirname -- "$script")/$target ;;
    esac
done
bundle=$(CDPATH='' cd -- "$(dirname -- "$script")" && pwd -P)

case $engine in
    swi) program=${HORNCAST_SWI:-swipl} ;;
    *) program=${HORNCAST_XSB:-xsb} ;;
esac
found=$(command -v -- "$program") || fail 5 "the engine is not installed: $program was not found"
case $found in
    /*) ;;
    *) found=$PWD/$found ;;
esac

# The engine works in a folder of its own, so it never writes to the bundle or sees its path.
work=$(mktemp -d "${TMPDIR:-/tmp}/horncast-XXXXXX") || fail 5 "cannot make a temporary folder"
child=
stop() {
    if [ -n "$child" ]; then
        kill -KILL "$child" 2>/dev/null || :
        wait "$child" 2>/dev/null || :
    fi
    rm -rf -- "$work"
}
trap stop EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 141' PIPE
trap 'exit 143' TERM

for part in runtime.pl program.pl; do
    cp -- "$bundle/$part" "$work/$part" || fail 5 "cannot copy $part from the bundle"
done
ln -s -- "$bundle/data" "$bundle/tables" "$work"

count=0
for input in "$@"; do
    if [ "$input" = --keep-going ]; then
        : >"$work/keep-going"
        continue
    fi
    count=$((count + 1))
    printf '%s\n' "$input" >"$work/input-$count.name"
    cat -- "$input" >"$work/input-$count.nt" || fail 3 "cannot read $input"
done

# No initialisation files, and UTF-8 whatever the locale.
(
    cd -- "$work"
    export LC_ALL=C.UTF-8
    case $engine in
        swi)
            exec "$found" -q -f none --no-packs --threads=false --on-error=halt \
                -g rt_main -t 'halt(1)' runtime.pl
            ;;
        *)
            unset XSB_USER_AUXDIR
            HOME=$PWD exec "$found" --nobanner --quietload --noprompt --nofeedback \
                -e "load_dyn('runtime.pl'), rt_main."
            ;;
    esac
) </dev/null >"$work/messages" 2>&1 &
child=$!
ended=0
wait "$child" || ended=$?
child=
cat -- "$work/messages" >&2

if [ -s "$work/status" ]; then
    exit "$(cat -- "$work/status")"
fi
# XSB skips a clause that it cannot read, and goes on.
if [ "$ended" -ne 0 ] || grep -q '^++Error' "$work/messages" ||
    [ "$(tail -n 1 -- "$work/results" 2>/dev/null)" != '# end' ]; then
    fail 5 "the engine did not finish (exit status $ended)"
fi
LC_ALL=C sed '$d' "$work/results" || exit 5
[ ! -e "$work/inconsistent" ] || exit 7
