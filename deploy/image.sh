#!/usr/bin/env bash
# Usage: image.sh IMAGE [ARCHIVE]
# Builds the image with Docker, Podman or Buildah, on the base image BASE if that is set, and saves it as ARCHIVE.
set -euo pipefail
cd "$(dirname "$0")/.."

[[ $(uname) == Linux ]] || { echo "the image's Java runtime is linked from this machine's JDK, so build it on Linux" >&2 && exit 1; }

modules=java.base,java.compiler,java.desktop,java.instrument,java.logging,java.management,java.naming,java.net.http
modules+=,java.security.sasl,java.sql,java.xml,jdk.httpserver,jdk.jfr,jdk.management,jdk.naming.dns,jdk.net,jdk.unsupported,jdk.zipfs
context=target/image
rm -rf "$context" && mkdir -p "$context"
cp -R target/cogwheel "$context" && rm -f "$context/cogwheel/lib/cogwheel.aot"
"${JAVA_HOME:?run this through make}/bin/jlink" --add-modules "$modules" --strip-java-debug-attributes --no-header-files --no-man-pages \
  --output "$context/cogwheel/runtime"
chmod -R a+rX "$context"

deploy/build-image.sh "$1" "${2:-}" --file deploy/Dockerfile "$context"
