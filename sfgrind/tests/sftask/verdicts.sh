#!/bin/sh
# libsftask programs get the same verdicts with 1, 2 and 8 workers. SFTASK_RUNS repeats the examples.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_builddir:?}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
   echo "FAIL with $SFTASK_WORKERS workers: $*"
   cat "$scratch/log"
   exit 1
}

check() {
   status=0
   ./vg-in-place --tool=sfgrind -q --error-exitcode=66 --log-file="$scratch/log" "$@" \
      >"$scratch/out" || status=$?
}

# example NAME OUTPUT
example() {
   check "examples/sftask/$1" <"$scratch/in"
   if [ $status != 0 ] || [ -s "$scratch/log" ]; then fail "$1 is not clean"; fi
   [ "$(cat "$scratch/out")" = "$2" ] || fail "$1 printed $(cat "$scratch/out")"
   check "examples/sftask/$1" racy <"$scratch/in"
   grep -q 'Determinacy race' "$scratch/log" || fail "the race in $1 was missed"
}

printf '%s\n' one two three four >"$scratch/in"
for SFTASK_WORKERS in 1 2 8; do
   export SFTASK_WORKERS
   check --trace-races=yes sfgrind/tests/sftask/verdicts
   [ $status = 66 ] || fail "exit status $status"
   sed -n 's/.*sfgrind-race: //p' "$scratch/log" | tr A-F a-f | sort -u >"$scratch/found"
   sort "$scratch/out" | diff - "$scratch/found" || fail "other cells raced"

   check sfgrind/tests/sftask/verdicts get-beside-push
   [ "$(cat "$scratch/out")" = 1 ] || fail "a get beside a push is not one race"

   for _ in $(seq "${SFTASK_RUNS:-1}"); do
      example primes '1229 primes'
      example paths '705432 paths'
      example shout "$(printf '%s\n' ONE TWO THREE FOUR)"
   done
done
