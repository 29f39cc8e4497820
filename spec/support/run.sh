#!/bin/sh
# Runs a test command on each file named on standard input, one process a core, and ends with "N passed, N failed".
set -eu
tally=$(mktemp)
trap 'rm -f "$tally"' EXIT
export tally OMP_WAIT_POLICY=passive # idle threads would spin in another process's way

# A process that dies, before its count or after it, is a failure too.
xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" sh -c '
  for file; do :; done
  output=$("$@" 2>&1) && status=0 || status=$?
  count=$(printf "%s\n" "$output" | grep -E "^[0-9]+ passed, [0-9]+ failed$" | tail -n 1)
  case $status:$count in
  0:*" 0 failed") echo "$file: $count" ;;
  *)
    printf "%s: exit code %s\n%s\n" "$file" "$status" "$output"
    case $count in "" | *" 0 failed") count="0 passed, 1 failed" ;; esac
    ;;
  esac
  echo "$count" >>"$tally"' sh "$@"

awk '{ passed += $1; failed += $3 } END { printf "%d passed, %d failed\n", passed, failed; exit failed || !passed }' "$tally"
