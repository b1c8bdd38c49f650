#!/usr/bin/env bash
# Installs what is missing, on Debian or Ubuntu:
#   scripts/setup.sh [build] [test] [browser] [roads] [lint] [sanitize] [package] [wheel]
set -euo pipefail
cd "$(dirname "$0")/.."

declare -A groups=(
  [build]="g++ cmake ninja-build pkg-config coinor-libcbc-dev libbz2-dev liblapack-dev liblemon-dev
           libboost-dev libbrotli-dev libjs-leaflet libsodium-dev libsqlite3-dev
           libcereal-dev libcli11-dev libcurl4-openssl-dev libexpat1-dev libfmt-dev libgecode-dev libhwy-dev
           libnanoflann-dev libpugixml-dev libuchardet-dev libxlsxwriter-dev libzip-dev nlohmann-json3-dev zlib1g-dev"
  [test]="libbenchmark-dev libgmock-dev libgtest-dev curl locales openssl python3 python3-dev python3-venv"
  [sanitize]="clang-16 libclang-rt-16-dev llvm-16"
  [package]="dpkg-dev file"
  [wheel]="python3 python3-dev python3-venv"
  [browser]=""
  [roads]="python3 python3-venv"
  [lint]="clang-format-16 eslint git node-typescript python3-venv"
)
[ $# -gt 0 ] || set -- build test browser roads lint
# Ubuntu has Chromium only as a snap. Without a browser, the tests of the pages are skipped.
# It also lacks clang-tidy 22, which passes over system headers and so takes half the time.
if grep -qs '^ID=debian' /etc/os-release; then
  groups[browser]=chromium
  groups[lint]+=" clang-tidy-22"
else
  groups[lint]+=" clang-tidy-16"
fi

missing=()
for group in "$@"; do
  for package in ${groups[$group]?the groups are build, test, browser, roads, lint, sanitize, package and wheel}; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
done

if [ ${#missing[@]} -gt 0 ]; then
  if command -v apt-get >/dev/null; then
    sudo=()
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    echo "Installing ${missing[*]}"
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  else
    echo "This is not Debian or Ubuntu. Make sure that you have the equivalents of: ${missing[*]}" >&2
  fi
fi

for group in "$@"; do
  wanted=scripts/$group-requirements.txt
  [ -f "$wanted" ] && ! cmp -s "$wanted" ".venv/$group-requirements.txt" || continue
  [ -x .venv/bin/pip ] || python3 -m venv .venv
  # OSRM's package asks for Python 3.12, but its programs need no Python at all, so any pip can fetch them.
  options=()
  [ "$group" != roads ] || options=(--upgrade --target .venv/osrm --python-version 3.12 --only-binary :all: --no-deps)
  .venv/bin/pip install --quiet "${options[@]}" -r "$wanted"
  cp "$wanted" .venv/
done
