#!/usr/bin/env bash
# Usage: build.sh PROGRAM...
# Prints a folder that holds the named programs. Those in KUBEBUILDER_ASSETS are taken from there; the others are
# built once from the modules pinned in go.mod, into a cache outside the checkout.
set -euo pipefail
assets=${KUBEBUILDER_ASSETS:+$(realpath "$KUBEBUILDER_ASSETS")}
cd "$(dirname "$0")"

cache=${XDG_CACHE_HOME:-$HOME/.cache}/cogwheel
built=$cache/cluster-$(sha256sum go.sum | cut -c1-12)
bin=$built
[[ $assets == "" ]] || bin=$built-with-$(sha256sum <<< "$assets" | cut -c1-12)
mkdir -p "$bin"

version=$(awk '$1 == "k8s.io/kubernetes" { print $2 }' go.mod)
IFS=. read -r major minor _ <<< "${version#v}"
# Without these the programs call themselves v0.0.0, and Helm refuses any chart with a kubeVersion.
stamp="-X k8s.io/component-base/version"
flags="-s -w $stamp.gitVersion=$version $stamp.gitMajor=$major $stamp.gitMinor=$minor"

build() {
  local package=./$1 time="a minute"
  case $1 in
    kube*) package=k8s.io/kubernetes/cmd/$1 ;;
    helm) package=helm.sh/helm/v4/cmd/helm ;;
  esac
  [[ $1 != kube-apiserver && $1 != kube-controller-manager ]] || time="5 minutes"
  command -v go > /dev/null || {
    echo "building $1 needs Go 1.26 or later; install it, or put $1 in KUBEBUILDER_ASSETS" >&2
    exit 1
  }
  echo "building $1 into $built (once; about $time on two cores)" >&2
  CGO_ENABLED=0 go build -trimpath -ldflags "$flags" -o "$built/$1" "$package" 2> >(grep -v '^go: downloading' >&2)
}

for program; do
  if [[ $assets != "" && -x $assets/$program ]]; then
    ln -sf "$assets/$program" "$bin/"
  else
    [[ -x $built/$program ]] || build "$program"
    [[ $bin == "$built" ]] || ln -sf "$built/$program" "$bin/"
  fi
done
echo "$bin"
