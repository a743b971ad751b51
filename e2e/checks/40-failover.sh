# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# The leader's pod is deleted in the middle of 200 creates.

upgrade --set replicaCount=2 --set githubWritesPerMinute=1200 --set githubWritesPerHour=0
await "the old pods to end" prints 2 pods
jq -n '{apiVersion: "cogwheel.dev/v1alpha1", kind: "IssueSet", metadata: {name: "many"}, spec: {
  github: {repository: "acme/infra", secretRef: {name: "github"}}, path: "many", maxIssues: 200, deletionPolicy: "Orphan",
  template: {title: "Item {{id}}"}, items: [range(200) | {id: .}]}}' | k apply -f -
under_way() { (($(count_issues all cogwheel:many) >= 20)); }
await "the first creates" under_way
first=$(leader)
kubectl -n "$system" delete pod "$first" --force --grace-period 0 2> /dev/null
(($(count_issues all cogwheel:many) < 200)) || fail "the creates were over before the leader went"
ready issueset/many
prints 200 count_issues all cogwheel:many
[[ $(leader) != "$first" ]] || fail "the lease did not move"
k delete issueset many
