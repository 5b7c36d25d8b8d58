#!/bin/sh
# Certifies the books of this bundle with ACL2, and then any books of your own that are named:
#   ./run.sh [BOOK ...]
# Exit status: 0 every book is certified, 1 one is not, 2 wrong usage, 5 ACL2 is missing.
set -u

fail() {
    printf 'error: %s\n' "$2" >&2
    exit "$1"
}

acl2=$(command -v "${HORNCAST_ACL2:-acl2}") || fail 5 'acl2 is not on PATH; set HORNCAST_ACL2'
case $acl2 in /*) ;; *) acl2=$PWD/$acl2 ;; esac
cd "$(dirname "$0")" || exit 5

books=$(cat books.txt) || exit 5
for book in "$@"; do
    case ${book%.lisp} in
    '' | -* | *[!A-Za-z0-9_-]*) fail 2 'usage: run.sh [BOOK ...], with each BOOK.lisp in this folder' ;;
    esac
    books="$books ${book%.lisp}"
done

# ACL2 exits with 0 whatever happens, so success is a new certificate and a marker.
for book in $books; do
    rm -f "$book.cert"
    "$acl2" >"$book.log" 2>&1 <<LISP
(set-inhibit-output-lst '(proof-tree prove event summary observation warning))
(ld "cert.acl2")
(er-progn (certify-book "$book" ? nil :defaxioms-okp t)
          (value (cw "~%~s0-~s1~%" "horncast" "certified")))
LISP
    if [ ! -s "$book.cert" ] || ! grep -q '^horncast-certified$' "$book.log"; then
        tail -n 25 "$book.log" >&2
        fail 1 "ACL2 did not certify $book.lisp; its output is in $book.log"
    fi
    printf 'certified %s.lisp\n' "$book"
done
