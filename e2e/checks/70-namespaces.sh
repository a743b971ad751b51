# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# With watchNamespaces and a shard, the operator works on Roles alone, under a lease of its own.

upgrade --set replicaCount=1 --set "watchNamespaces={$team}" --set 'shard=tier!=other'
await "the old pods to end" prints 1 pods
pass issueset/api-cves
prints no may "system:serviceaccount:$system:cogwheel" get secrets -n kube-system
# All but the right to review callers, which has no namespace.
prints "clusterrolebinding.rbac.authorization.k8s.io/cogwheel-$system-reviews" \
  kubectl get clusterrolebindings -l app.kubernetes.io/name=cogwheel -o name
