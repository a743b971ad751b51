#!/usr/bin/env bash
# Usage: npm-modules.sh NAME
# Prints the folder that holds the packages pinned in e2e/NAME. They are installed once, outside the checkout.
set -euo pipefail

pins=$(dirname "$0")/$1
home=${XDG_CACHE_HOME:-$HOME/.cache}/cogwheel/$1-$(sha256sum < "$pins/package-lock.json" | cut -c1-12)
if [[ ! -f $home/installed ]]; then
  echo "installing the packages of e2e/$1 into $home (once; under a minute)" >&2
  mkdir -p "$home" && cp "$pins"/package*.json "$home"
  (cd "$home" && npm ci --ignore-scripts --no-audit --no-fund --silent >&2 && touch installed)
fi
echo "$home"
