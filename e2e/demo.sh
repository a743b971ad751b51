#!/usr/bin/env bash
# Shows Cogwheel at work on a real control plane, and fails if a step does not do what it says.
# KEEP=1 leaves everything running. E2E_KUBECONFIG names a cluster to use. REPO and GITHUB_TOKEN name a real repository,
# and MODEL_URL and MODEL a real model that needs no key.
set -euo pipefail
# shellcheck source=lib.sh
source "$(dirname "$0")/lib.sh"
need curl jq

namespace="cogwheel-demo"
[[ ${E2E_KUBECONFIG:-} == "" ]] || namespace=cogwheel-demo-$RANDOM
crds_were_there=yes
namespace_made=

finish() {
  if [[ ${KEEP:-} == 1 ]]; then
    say "Still running. Logs are in $work"
    echo "export KUBECONFIG=$KUBECONFIG PATH=$(dirname "$(command -v kubectl)"):\$PATH"
    echo "kubectl get cogwheel -n $namespace"
    echo "kill ${started[*]} && rm -rf $work   # stops it all"
    return
  fi
  if [[ $namespace_made ]]; then
    # While the operator still runs, so that the issues close and no finalizer stays.
    kubectl delete experiments,pathreconcilers,issuesets --all -n "$namespace" --timeout 90s > /dev/null || true
    kubectl delete namespace "$namespace" --wait=false > /dev/null || true
  fi
  [[ $crds_were_there ]] || kubectl delete -f "$root/crds" --timeout 60s > /dev/null || true
  stop_all
}
trap finish EXIT

k() { kubectl --namespace "$namespace" "$@"; }
apply() { sed -e "s#acme/infra#$repository#" "$@" | k apply -f -; }
ready() { k wait --for condition=Ready --timeout 120s "$@" > /dev/null; }
issue_number() { k get issueset "$1" -o jsonpath="{.status.issues[?(@.key==\"$2\")].number}"; }
issue() { github "/repos/$repository/issues/$1" | jq -r "$2"; }

show() {
  echo "\$ kubectl get $1"
  k get "$1"
  echo "GitHub:"
  github "/repos/$repository/issues?state=all&per_page=12" |
    jq -r 'reverse[] | select(.body // "" | contains("<!--cogwheel:")) | "  #\(.number)\t\(.state)\t\(.title)\t[\([.labels[].name] | join(", "))]"'
}

set_up() {
  if [[ ${REPO:-} != "" && ${GITHUB_TOKEN:-} == "" ]]; then fail "REPO needs GITHUB_TOKEN"; fi
  if [[ ${MODEL_URL:-} != "" && ${MODEL:-} == "" ]]; then fail "MODEL_URL needs MODEL"; fi
  if [[ ${E2E_KUBECONFIG:-} == "" ]]; then
    say "Starting etcd, kube-apiserver and kube-controller-manager"
    start_control_plane
  else
    export KUBECONFIG=$E2E_KUBECONFIG PATH=$PATH${KUBEBUILDER_ASSETS:+:$KUBEBUILDER_ASSETS}
    need kubectl
    crds_were_there=$(kubectl get --ignore-not-found -f "$root/crds" -o name)
  fi
  install_crds
  if [[ ${REPO:-} == "" ]]; then
    say "Starting the operator, and a local stand-in for GitHub"
    start_github 127.0.0.1
  else
    say "Starting the operator. It will open and close issues in $REPO"
    github_url=${GITHUB_API_URL:-https://api.github.com} github_token=$GITHUB_TOKEN repository=$REPO
  fi
  kubectl create namespace "$namespace"
  namespace_made=yes
  start_operator --watch-namespaces "$namespace"
  create_github_secret --namespace "$namespace"
}

issue_sets() {
  local zlib curl
  say "Applying the examples opens issues"
  for example in "$root"/examples/issueset*.yaml; do apply "$example"; done
  ready issueset --all
  zlib=$(issue_number api-cves CVE-2026-0001) curl=$(issue_number api-cves CVE-2026-0002)
  prints open issue "$zlib" .state
  show issuesets

  say "A person labels #$zlib and spoils its title. The title comes back, and the label stays"
  github "/repos/$repository/issues/$zlib" -X PATCH -o /dev/null \
    -d "$(issue "$zlib" '{title: "oops", labels: ([.labels[].name] + ["triaged"])}')"
  k annotate issueset api-cves --overwrite "cogwheel.dev/reconcile-requested-at=$(date +%s)" > /dev/null
  await "the title" prints "CVE-2026-0001 in zlib" issue "$zlib" .title
  prints true issue "$zlib" 'any(.labels[]; .name == "triaged")'
  ready issueset/api-cves
  show issuesets

  say "One item changes and the other goes: #$zlib is updated and #$curl closes"
  apply -e 's/severity: high/severity: critical/' -e /CVE-2026-0002/d "$root/examples/issueset.yaml"
  ready issueset/api-cves
  prints true issue "$zlib" 'any(.labels[]; .name == "severity:critical")'
  prints closed issue "$curl" .state
  show issuesets
  echo "\$ kubectl events --for issueset/api-cves"
  k events --for issueset/api-cves
}

path_reconciler() {
  local file=configs/cogwheel-demo.yaml number
  if [[ ${REPO:-} != "" && ${PUSH:-} != 1 ]]; then
    say "Leaving out the PathReconciler, which would commit $file to $REPO. PUSH=1 allows that"
    return
  fi
  say "A bad file is pushed, and its issue opens"
  push "$file" $'owner: platform\nimage: app:latest'
  apply -e 's#configs/.+#configs/cogwheel-demo#' -e 's/^spec:/&\n  interval: 2s/' "$root/examples/pathreconciler.yaml"
  ready pathreconciler/configs
  number=$(k get issuesets -l cogwheel.dev/owner=configs -o jsonpath='{.items[0].status.issues[0].number}')
  prints "open no-latest in $file" issue "$number" '"\(.state) \(.title)"'
  show pathreconcilers
  issue "$number" '.body | split("\n")[1]'

  say "The fix is pushed, and #$number closes"
  push "$file" $'owner: platform\nimage: app:1.2.3'
  await "the issue to close" prints closed issue "$number" .state
  ready pathreconciler/configs
  show pathreconcilers
}

experiment() {
  local url=${MODEL_URL:-} model=${MODEL:-scripted} number
  if [[ $url == "" ]]; then
    say "An Experiment makes its baseline. The model is a SCRIPTED stand-in; MODEL_URL= and MODEL= swap in a real one"
    start_test_server model dev.cogwheel.testing.model.FakeModelMain 127.0.0.1
    url=$(< "$work/model.url")
  else
    say "An Experiment makes its baseline with $model"
  fi
  local target=(-e "s#http://llm:8000/v1#$url#" -e "s#qwen3#$model#")
  apply "${target[@]}" "$root/examples/experiment.yaml"
  k wait --for condition=Ready --timeout 600s experiment/sums > /dev/null
  k get experiments

  say "The prompt is edited. Retries confirm a regression, and its issue opens"
  apply "${target[@]}" -e 's/Answer with the number alone./Never use digits or numbers./' "$root/examples/experiment.yaml"
  regression_issue() { k get issuesets -l cogwheel.dev/owner=sums -o json | jq -e '.items[0].status.issues[0].number'; }
  patience=600 await "the regression's issue" regression_issue
  number=$(regression_issue)
  prints "open sums: brief regressed" issue "$number" '"\(.state) \(.title)"'
  show experiments
  issue "$number" '.body | split("\n<!--")[0] | split("-->\n")[1]' | sed 's/^/  | /'
  echo "\$ cogwheel report sums"
  "$cogwheel" report sums -n "$namespace"

  say "The prompt is mended, and #$number closes"
  apply "${target[@]}" "$root/examples/experiment.yaml"
  ready experiment/sums
  prints closed issue "$number" .state
  show experiments
}

set_up
issue_sets
path_reconciler
experiment
say "Done"
