# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# The plain manifests take over the same resources, and a second apply would change nothing.

kubectl apply -k "$root/deploy" > /dev/null 2> "$work/apply.log" || fail "$(< "$work/apply.log")"
kubectl -n "$system" rollout status deployment/cogwheel --timeout 180s
pass issueset/api-cves
kubectl diff -k "$root/deploy"
k diff -f "$root/examples/issueset.yaml"
k delete issueset api-cves --timeout 60s
prints 0 count_issues open cogwheel:images/api
