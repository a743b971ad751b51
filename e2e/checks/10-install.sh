# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# With no values, in a namespace that enforces the Restricted standard, the chart serves another namespace.

kubectl apply -f "$root/deploy/namespace.yaml"
kubectl create namespace "$team"
kubectl label namespace "$team" pod-security.kubernetes.io/enforce=restricted
helm install cogwheel "$chart" -n "$system" --wait --timeout 180s
create_github_secret --namespace "$team"
k apply -f "$root/examples/issueset.yaml"
ready issueset/api-cves
prints 2 count_issues open
k get issuesets

in_pod() { kubectl -n "$system" exec deployment/cogwheel -- "$@"; }
prints 65532 in_pod id -u
in_pod grep -Eq '^[^ ]+ / [^ ]+ ro,' /proc/mounts || fail "the root file system can be written"
in_pod grep -q cogwheel.aot /proc/1/maps || fail "the JVM did not take its AOT cache"
prints "" in_pod sh -c 'grep -rl FakeGitHub /opt/cogwheel/lib || true'
kubectl -n "$system" logs deployment/cogwheel |
  jq --exit-status --slurp 'any(.mdc["resource.name"] == "api-cves" and .mdc.event == "cog.reconcile.apply.action")' > /dev/null
