#!/usr/bin/env bash
# Usage: release.sh [CHECK...]
# Installs the packed chart in the cluster of KUBECONFIG, and runs the checks in e2e/checks in order. run.sh calls it.
set -euo pipefail
# shellcheck source=lib.sh
source "$(dirname "$0")/lib.sh"
need kubectl helm curl jq

system=cogwheel-system team=cogwheel-e2e
chart=$(echo "$root"/target/dist/cogwheel-*.tgz)

if [[ $(kubectl get --ignore-not-found -o name -f "$root/crds" -f "$root/deploy/namespace.yaml") != "" ]]; then
  stop_all
  fail "this cluster already has Cogwheel, and the checks would remove it"
fi

finish() {
  if (($? != 0)); then
    kubectl get cogwheel,pods --all-namespaces || true
    kubectl events --all-namespaces --types Warning | tail -n 15 || true
    kubectl -n "$system" logs --tail 10 --prefix -l app.kubernetes.io/name=cogwheel || true
  fi
  # A cluster of our own ends with this script; another is left as it was found.
  if [[ ${CLUSTER_DIR:-} == "" ]]; then
    helm uninstall cogwheel -n "$system" --ignore-not-found || true
    for resource in $(k get cogwheel -o name); do k patch "$resource" --type merge -p '{"metadata": {"finalizers": null}}' || true; done
    kubectl delete --ignore-not-found -k "$root/deploy" && kubectl delete --ignore-not-found namespace "$team"
  fi > /dev/null
  stop_all
}
trap finish EXIT

k() { kubectl --namespace "$team" "$@"; }
ready() { k wait --for condition=Ready --timeout 180s "$@" > /dev/null; }
upgrade() { helm upgrade cogwheel "$chart" -n "$system" --reuse-values --wait --timeout 180s "$@" > /dev/null; }
github_writes() { github /_fake/requests | jq 'map(select(.method != "GET")) | length'; }
pods() { kubectl -n "$system" get pods -l app.kubernetes.io/name=cogwheel -o name | wc -l; }
may() { kubectl auth can-i --as "$@" 2> /dev/null || true; }
leader() { kubectl -n "$system" get lease cogwheel -o jsonpath='{.spec.holderIdentity}' | cut -d _ -f 1; }

# Asks for a pass over a resource, and waits for it: proof that an operator is at work.
pass() {
  local request=$RANDOM-$RANDOM
  k annotate "$1" --overwrite "cogwheel.dev/reconcile-requested-at=$request" > /dev/null
  k wait "$1" --for "jsonpath={.status.lastHandledReconcileAt}=$request" --timeout 120s > /dev/null
  ready "$1"
}

for archive in "$E2E_ARCHIVES"/*.tar; do $E2E_LOAD_IMAGE "$archive" > /dev/null; done
start_github "$E2E_HOST_ADDRESS"
github '/_fake/secondary-limits?perMinute=0&perHour=0' -X PUT

passed=0
for check in "$root"/e2e/checks/*.sh ${E2E_VOICE_IMAGE:+"$root/e2e/voice.sh"}; do
  name=$(basename "$check" .sh)
  if (($# == 0)) || [[ $name == *-install || " $* " == *" ${name#*-} "* ]]; then
    say "${name#*-} (${SECONDS}s)"
    # shellcheck source=/dev/null
    source "$check"
    passed=$((passed + 1))
  fi
done
echo "e2e: $passed passed, 0 failed"
