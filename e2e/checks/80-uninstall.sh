# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# Uninstalling leaves the CRDs, the resources and the issues.

writes=$(github_writes)
helm uninstall cogwheel -n "$system" --wait --timeout 120s > /dev/null
await "the pods to end" prints 0 pods
prints "2 " k get issueset api-cves -o jsonpath='{.status.open} {.metadata.deletionTimestamp}'
prints 2 count_issues open cogwheel:images/api
prints "$writes" github_writes
