#!/usr/bin/env bash
# Prints deploy/cogwheel.yaml: the chart with its default values, for `kubectl apply -k deploy/`.
set -euo pipefail
cd "$(dirname "$0")/.."

echo "# Generated from helm/cogwheel by \`make manifests\`."
"$(e2e/cluster/build.sh helm)/helm" template cogwheel helm/cogwheel --namespace cogwheel-system |
  grep -Ev '^(# .*)?$|^ *(helm.sh/chart|app.kubernetes.io/managed-by):'
