# shellcheck shell=bash disable=SC2154 # release.sh sources this, and sets the variables.
# The packed program works outside the checkout, as a kubectl plugin.

mkdir "$work/other place" "$work/plugins"
tar -C "$work/other place" -xzf "$root"/target/dist/cogwheel-*.tar.gz
ln -s "$work/other place/cogwheel/bin/cogwheel" "$work/plugins/kubectl-cogwheel"
(cd / && PATH=$work/plugins:$PATH kubectl cogwheel plan -n "$team" --kubeconfig "$KUBECONFIG" -f - < "$root/examples/issueset.yaml")
