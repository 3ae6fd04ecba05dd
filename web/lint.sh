#!/usr/bin/env bash
# Usage: lint.sh BUILD_DIR [--write]
# Checks the web page's format, lint and types. --write reformats it first.
set -euo pipefail
tools=$(realpath -m "$1")/web-tools
cd "$(dirname "$0")/.."

# The tools live in the build directory, and are installed again when their versions change.
if ! cmp -s web/package-lock.json "$tools/installed"; then
	mkdir -p "$tools"
	cp web/package.json web/package-lock.json "$tools"
	(cd "$tools" && npm ci --loglevel=error --ignore-scripts --no-audit --no-fund)
	cp web/package-lock.json "$tools/installed"
fi
# ESLint's configuration finds its imports beside itself.
cp web/eslint.config.js "$tools"
PATH=$tools/node_modules/.bin:$PATH

scripts=(web/{,*/}*.js tests/full/browser/*.js)
prettier "${2:---check}" --log-level warn --use-tabs --tab-width 4 --print-width 100 \
	--single-quote "${scripts[@]}" web/{,*/}*.css web/*.html
eslint --config "$tools/eslint.config.js" "${scripts[@]}"
tsc --project web
