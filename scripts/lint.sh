#!/usr/bin/env bash
# Checks format, style and types: scripts/lint.sh BUILD_FOLDER. With --format, formats the sources instead.
set -euo pipefail
cd "$(dirname "$0")/.."

sources() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

if [ "$1" = --format ]; then
  sources '*.cpp' '*.hpp' | xargs -0 clang-format-16 -i
  .venv/bin/ruff format .
  exit
fi

sources '*.cpp' '*.hpp' | xargs -0 clang-format-16 --dry-run --Werror
.venv/bin/python scripts/layers.py
.venv/bin/ruff format --check .
.venv/bin/ruff check .
sources '*.py' '*.pyi' ':!tests' | xargs -0 .venv/bin/mypy
# The pages' scripts are checked if they have JSDoc types. tsconfig.json lists the same ones.
mapfile -t typed < <(grep -lE '@(param|type|typedef) \{' src/*/page/*.js src/server/phone/*.js)
# A Node.js that is not Debian's own does not look where Debian keeps ESLint's modules.
NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint --format unix "${typed[@]}"
tsc --project scripts/tsconfig.json
tidy=$(command -v clang-tidy-22 || echo clang-tidy-16)
# Much of its time goes to the libraries' headers, so it passes over the templates that nothing uses.
# GCC's own library calls deprecated functions, so it is left to the build to find such calls in Rondo.
grep -oP '"file": "\K[^"]+' "$1/compile_commands.json" |
  xargs -d '\n' -n 1 -P "$(nproc)" "$tidy" -p "$1" --config-file=.clang-tidy --quiet \
    --extra-arg=-Wno-unknown-warning-option --extra-arg=-fdelayed-template-parsing \
    --extra-arg=-Wno-delayed-template-parsing-in-cxx20 --extra-arg=-Wno-deprecated-declarations \
    2> >(grep -v 'warnings* generated' >&2)
