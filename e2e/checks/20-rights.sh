# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# The operator has no more rights than it uses, and the built-in roles cover its kinds.

operator=system:serviceaccount:$system:cogwheel
prints yes may "$operator" get secrets -n "$team"
for verb in list watch update delete; do prints no may "$operator" "$verb" secrets -n "$team"; done
prints no may "$operator" create serviceaccounts --subresource token -n "$team"
for review in tokenreviews subjectaccessreviews; do prints yes may "$operator" create "$review"; done

k create rolebinding viewer --clusterrole view --user viewer > /dev/null
k create rolebinding editor --clusterrole edit --user editor > /dev/null
await "the edit role" prints yes may editor create issuesets -n "$team"
await "the view role" prints yes may viewer list issuesets -n "$team"
prints no may viewer create issuesets -n "$team"
prints no may editor patch issuesets --subresource status -n "$team"
for verb in get create; do
  prints yes may editor "$verb" modalitymodules --subresource bus -n "$team"
  prints no may viewer "$verb" modalitymodules --subresource bus -n "$team"
done
