#!/usr/bin/env bash
# Usage: bench.sh [WORK...]
# Measures the built program. PROMPTFOO=1 adds that peer, and JFR=1 leaves profiles in target/bench.
set -euo pipefail
cd "$(dirname "$0")/.."

e2e/cluster/build.sh etcd kube-apiserver kube-controller-manager kubectl > /dev/null
# The queue is measured in this JVM, so it gets the product's options.
bench=("${JAVA_HOME:?run this through make}/bin/java" @target/cogwheel/bin/jvm.options -Dpatience=900
  -cp "target/test-classes:target/classes:$(< target/test.classpath)" dev.cogwheel.bench.Benchmarks "$@")
[[ ${PROMPTFOO:-} ]] || exec "${bench[@]}"

version=0.121.20
home=${XDG_CACHE_HOME:-$HOME/.cache}/cogwheel/promptfoo-$version
if [[ ! -f $home/installed ]]; then
  echo "installing promptfoo into $home (once; a few minutes)" >&2
  npm install --prefix "$home" --ignore-scripts --no-audit --no-fund --silent "promptfoo@$version"
  touch "$home/installed"
fi
# With loopback alone, whatever else promptfoo tries to reach costs it no time and gets nothing.
PROMPTFOO_PROGRAM=$home/node_modules/.bin/promptfoo \
  exec unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' - "${bench[@]}"
