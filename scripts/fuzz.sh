#!/usr/bin/env bash
# Fuzzes readers, one on each core: scripts/fuzz.sh BUILD_FOLDER SECONDS_EACH [READER...]
# The corpus grows in the build folder, and an input that fails is left there as READER-crash-*, -oom-* or -timeout-*.
set -euo pipefail
cd "$(dirname "$0")/.."
export build=$1 seconds=$2
shift 2

fuzz() {
  mkdir -p "$build/corpus/$1"
  local status=0
  RONDO_READER=$1 "$build/rondo_fuzz" "$build/corpus/$1" "tests/fuzz/cases/$1" -dict=tests/fuzz/words.dict \
    -max_total_time="$seconds" -max_len=4096 -entropic=0 -mutate_depth=3 -timeout=10 -artifact_prefix="$build/$1-" 2>"$build/$1.log" || status=1
  echo "$1: $(tail -n 1 "$build/$1.log")"
  return $status
}
export -f fuzz
{ [ $# -gt 0 ] && printf '%s\n' "$@" || ls tests/fuzz/cases; } | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$0"'
