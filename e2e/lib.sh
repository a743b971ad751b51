# shellcheck shell=bash
# What the demo and the end-to-end checks share. Source it from a script that runs with `set -euo pipefail`.

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
work=$(mktemp -d -t cogwheel.XXXXXX)
cogwheel=$root/target/cogwheel/bin/cogwheel
started=()

say() { printf '\n== %s\n' "$*"; }

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

need() {
  for tool; do command -v "$tool" > /dev/null || fail "this needs $tool; install it"; done
}

# Usage: start NAME COMMAND...   Its output goes to $work/NAME.log.
start() {
  local name=$1
  shift
  "$@" &> "$work/$name.log" < /dev/null &
  started+=($!)
}

# Stops what was started, last first, so that the operator goes before its cluster.
stop_all() {
  local i
  for ((i = ${#started[@]} - 1; i >= 0; i--)); do
    kill "${started[i]}" 2> /dev/null || true
    wait "${started[i]}" 2> /dev/null || true
  done
  rm -rf "$work"
}

# Usage: await WHAT COMMAND...   Waits for COMMAND to succeed, for up to $patience seconds.
await() {
  local what=$1 deadline=$((SECONDS + ${patience:-120}))
  shift
  until "$@" &> "$work/await.log"; do
    if ((SECONDS > deadline)); then
      tail -n 15 "$work"/*.log >&2
      fail "gave up waiting for $what"
    fi
    sleep 0.2
  done
}

# Usage: prints VALUE COMMAND...
prints() {
  local wanted=$1 got
  shift
  got=$("$@")
  [[ $got == "$wanted" ]] || {
    echo "wanted '$wanted' but got '$got' from: $*" >&2
    return 1
  }
}

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

start_control_plane() {
  local bin
  need openssl python3
  bin=$("$root/e2e/cluster/build.sh" etcd kube-apiserver kube-controller-manager kubectl)
  export PATH=$bin:$PATH KUBECONFIG=$work/cluster/kubeconfig
  start control-plane "$root/e2e/cluster/control-plane.sh" "$work/cluster"
  await "the control plane" test -f "$work/cluster/ready"
}

install_crds() {
  kubectl apply --server-side --force-conflicts -f "$root/crds"
  await "the CRDs" kubectl wait --for condition=Established -f "$root/crds"
}

# Usage: start_operator FLAG...   Sets operator_url.
start_operator() {
  local health
  health=$(free_port)
  operator_url=http://127.0.0.1:$(free_port)
  start operator "$cogwheel" operator --bind-address 127.0.0.1 --port "${operator_url##*:}" --health-port "$health" "$@"
  await "the operator" curl --fail --silent --noproxy '*' "http://127.0.0.1:$health/q/health/ready"
}

# Usage: start_test_server NAME CLASS ADDRESS   Runs a stand-in from the test classes; its URL is in $work/NAME.url.
start_test_server() {
  start "$1" "${JAVA_HOME:?run this through make}/bin/java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 \
    -cp "$root/target/test-classes:$root/target/classes:$(< "$root/target/test.classpath")" "$2" "$3" "$work/$1.url"
  await "the $1 stand-in" test -f "$work/$1.url"
}

# Usage: start_github ADDRESS   Sets github_url, github_token and repository.
start_github() {
  start_test_server github dev.cogwheel.testing.github.FakeGitHubMain "$1"
  github_url=$(< "$work/github.url") github_token=demo-token repository=acme/infra
}

# Usage: github PATH [CURL-OPTION...]   The token travels in a file, where `ps` does not show it.
github() {
  curl --fail --silent --show-error --location --header @<(echo "Authorization: Bearer $github_token") "${@:2}" "$github_url$1"
}

# Usage: push PATH CONTENT   Commits a file to the default branch.
push() {
  local url sha
  url=/repos/$repository/contents/$(jq -rn --arg path "$1" '$path | split("/") | map(@uri) | join("/")')
  sha=$(github "$url" 2> /dev/null | jq -r .sha) || sha=
  github "$url" -X PUT -o /dev/null -d "$(jq -n --arg content "$2" --arg sha "$sha" \
    '{message: "Change a file for Cogwheel to see", content: ($content + "\n" | @base64)} + if $sha == "" then {} else {$sha} end')"
}

create_github_secret() {
  kubectl create secret generic github --from-file token=<(printf %s "$github_token") --from-literal "url=$github_url" "$@"
}

# Usage: count_issues STATE [LABEL]
count_issues() {
  local page=1 total=0 count=100
  while ((count == 100)); do
    count=$(github "/repos/$repository/issues?state=$1&labels=${2:-}&per_page=100&page=$page" | jq length)
    total=$((total + count)) page=$((page + 1))
  done
  echo "$total"
}
