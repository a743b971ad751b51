#!/usr/bin/env bash
# Usage: train.sh HOME
# Makes HOME/lib/cogwheel.aot, the JVM's cache of loaded and linked classes, by starting the operator with no cluster.
set -euo pipefail

cache=$1/lib/cogwheel.aot
log=$(mktemp)
rm -f "$cache"
COGWHEEL_JAVA_OPTIONS=-XX:AOTCacheOutput=$cache KUBECONFIG=/nonexistent KUBERNETES_MASTER=https://cluster.invalid \
  "$1/bin/cogwheel" operator --bind-address 127.0.0.1 --port 0 --health-port 0 --log-format json &> "$log" &
operator=$!

# By its first complaint it has loaded the server, the client and the controllers.
until grep -q "cannot start the controllers" "$log" || ((SECONDS > 120)) || ! kill -0 "$operator"; do sleep 0.2; done
kill "$operator"
wait "$operator" || true
[[ -s $cache ]] || { cat "$log" && exit 1; }
rm "$log"
