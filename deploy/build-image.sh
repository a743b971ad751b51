#!/usr/bin/env bash
# Usage: build-image.sh IMAGE ARCHIVE BUILD-ARGUMENT...
# Builds an image with BUILDER, or else Docker, Podman or Buildah, on the base image BASE if that is set.
# Saves it as ARCHIVE, unless that is empty.
set -euo pipefail
image=$1 archive=$2
shift 2

builder=${BUILDER:-}
if [[ $builder == "" ]]; then
  for candidate in docker podman buildah; do
    if "$candidate" info &> /dev/null; then builder=$candidate && break; fi
  done
fi
[[ $builder != "" ]] || { echo "this needs a working docker, podman or buildah" >&2 && exit 1; }

# No step needs a network of its own or a container runtime.
export BUILDAH_ISOLATION=${BUILDAH_ISOLATION:-chroot}
"$builder" build ${BASE:+--build-arg "BASE=$BASE"} --tag "$image" "$@"
if [[ $archive != "" ]]; then
  rm -f "$archive"
  if [[ $builder == buildah ]]; then
    buildah push --quiet "$image" "docker-archive:$archive:$image"
  else
    "$builder" save --output "$archive" "$image"
  fi
fi
