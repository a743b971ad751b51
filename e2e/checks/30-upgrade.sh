# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# An upgrade replaces the CRDs and the pods under live resources, and writes nothing to GitHub.

writes=$(github_writes)
tar -C "$work" -xzf "$chart"
sed -i 's/^    - iset$/    - iset\n    - upgraded/' "$work/cogwheel/definitions/issuesets.yaml"
chart=$work/cogwheel upgrade --set replicaCount=2 --set githubWritesPerMinute=0 --set githubWritesPerHour=0
prints '["iset","upgraded"]' kubectl get crd issuesets.cogwheel.dev -o jsonpath='{.spec.names.shortNames}'
await "the old pod to end" prints 2 pods
pass issueset/api-cves
prints "$writes" github_writes
