#!/usr/bin/env bash
# Builds the image and tests an installed release on a real kubelet.
#
# By default it starts a one-node cluster of its own, which needs root and cgroup v1. With E2E_KUBECONFIG it uses that
# cluster, which must not have Cogwheel in it. For any but kind it then also needs:
#   E2E_HOST_ADDRESS  an address of this machine that pods can reach, for the stand-ins
#   E2E_LOAD_IMAGE    a command that puts the image archive given as its last argument on the nodes
# BASE and PYTHON_BASE replace the base images of Cogwheel and of the workers.
set -euo pipefail
# shellcheck source=lib.sh
source "$(dirname "$0")/lib.sh"
trap stop_all EXIT

export E2E_IMAGE=${IMAGE:?run this through make} E2E_ARCHIVES=$work/images
export E2E_WORKER_IMAGE=localhost/cogwheel-worker:1 E2E_NOLIBC_IMAGE=localhost/cogwheel-nolibc:1

# Usage: debian_image IMAGE CACHE-NAME [PACKAGE,...]
debian_image() {
  local cache=${XDG_CACHE_HOME:-$HOME/.cache}/cogwheel/$2.tar tree=$work/$2 container mirror
  if [[ ! -f $cache ]]; then
    echo "building a Debian base image into $cache (once; about a minute)"
    # shellcheck disable=SC2016 # apt expands this.
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | sed -n 1p)
    unshare --mount debootstrap --variant=minbase ${3:+"--include=$3"} bookworm "$tree" ${mirror:+"$mirror"} > "$work/debootstrap.log"
    rm -rf "$tree"/var/{cache/apt,lib/apt/lists,log}/* "$tree"/usr/share/{doc,locale,man} "$tree"/etc/{apt/sources.list,resolv.conf,hostname}
    mkdir -p "$(dirname "$cache")" && tar -C "$tree" -cf "$cache.$$" . && mv "$cache.$$" "$cache"
  fi
  container=$(buildah from scratch)
  buildah add --quiet "$container" "$cache" / > /dev/null
  buildah config --env PATH=/usr/sbin:/usr/bin:/sbin:/bin "$container"
  buildah commit --quiet --rm "$container" "$1" > /dev/null
}

# Base images made from Debian's packages need no registry. Buildah's storage lives and ends with this run.
local_base_images() {
  printf '[storage]\ndriver = "vfs"\ngraphroot = "%s"\nrunroot = "%s"\n' "$work/storage" "$work/run" > "$work/storage.conf"
  export BUILDER=buildah CONTAINERS_STORAGE_CONF=$work/storage.conf BASE=localhost/cogwheel-base:1
  PYTHON_BASE=localhost/cogwheel-python:1
  debian_image "$BASE" bookworm
  debian_image "$PYTHON_BASE" bookworm-python python3,python3-venv,ca-certificates
}

# Usage: build SCRIPT IMAGE BUILD-ARGUMENT...   release.sh loads every archive that this leaves.
build() {
  say "Building $2"
  "$root/deploy/$1" "$2" "$E2E_ARCHIVES/${2//[\/:]/-}.tar" "${@:3}" &> "$work/image.log" ||
    { cat "$work/image.log" && fail "$2 did not build"; }
}

# This machine's mirrors and certificates reach the build as secrets, so that the image keeps none of them.
build_voice_image() {
  local name
  for name in PIP_INDEX_URL PIP_EXTRA_INDEX_URL PIP_DEFAULT_TIMEOUT HF_ENDPOINT "${!HF_HUB_@}"; do
    [[ ${!name:-} == "" ]] || echo "export $name=${!name@Q}"
  done > "$work/build.env"
  BASE=${PYTHON_BASE:-} build build-image.sh "$E2E_VOICE_IMAGE" --secret "id=env,src=$work/build.env" \
    ${SSL_CERT_FILE:+--secret "id=ca,src=$SSL_CERT_FILE"} ${WHISPER_MODEL:+--build-arg "WHISPER_MODEL=$WHISPER_MODEL"} \
    "$root/examples/voice"
}

build_images() {
  mkdir "$E2E_ARCHIVES"
  build image.sh "$E2E_IMAGE"
  BASE=${PYTHON_BASE:-} build build-image.sh "$E2E_WORKER_IMAGE" "$root/e2e/worker"
  BASE='' build build-image.sh "$E2E_NOLIBC_IMAGE" --file "$root/e2e/worker/nolibc.Dockerfile" "$root/e2e/worker"
  [[ ${E2E_VOICE_IMAGE:-} == "" ]] || build_voice_image
}

# Everything of a cluster's that could outlive it.
host_state() {
  cut -d ' ' -f 5 /proc/self/mountinfo
  ip -brief link | cut -d ' ' -f 1
  find /sys/fs/cgroup -type d -name 'cluster-*'
  grep -lsz '^CLUSTER_DIR=' /proc/[0-9]*/environ || true
}

on_own_cluster() {
  if ((EUID != 0)) || [[ -f /sys/fs/cgroup/cgroup.controllers ]]; then
    fail "the built-in node needs root and cgroup v1. Use kind: kind create cluster --kubeconfig kind.yaml && make e2e E2E_KUBECONFIG=kind.yaml"
  fi
  need containerd runc nft ip conntrack busybox buildah debootstrap
  [[ ${BASE:-} != "" ]] || local_base_images
  build_images
  host_state > "$work/before"
  say "Starting a one-node cluster"
  E2E_HOST_ADDRESS=10.244.0.1 E2E_LOAD_IMAGE="ctr images import" "$root/e2e/cluster/with-node.sh" "$root/e2e/release.sh" "$@"
  host_state | diff "$work/before" - || fail "the cluster left something behind"
}

on_given_cluster() {
  local context
  KUBECONFIG=$(realpath "$E2E_KUBECONFIG")
  export KUBECONFIG
  for tool in kubectl helm; do
    command -v "$tool" > /dev/null || PATH=$PATH:$("$root/e2e/cluster/build.sh" "$tool")
  done
  context=$(kubectl config current-context)
  if [[ $context == kind-* ]]; then
    : "${E2E_LOAD_IMAGE:=kind load image-archive --name ${context#kind-}}"
    : "${E2E_HOST_ADDRESS:=$(docker inspect --format '{{.NetworkSettings.Networks.kind.Gateway}}' "${context#kind-}-control-plane")}"
  fi
  [[ ${E2E_LOAD_IMAGE:-} != "" && ${E2E_HOST_ADDRESS:-} != "" ]] || fail "set E2E_LOAD_IMAGE and E2E_HOST_ADDRESS; the top of $0 explains them"
  export E2E_LOAD_IMAGE E2E_HOST_ADDRESS
  build_images
  "$root/e2e/release.sh" "$@"
}

if [[ ${E2E_KUBECONFIG:-} == "" ]]; then on_own_cluster "$@"; else on_given_cluster "$@"; fi
