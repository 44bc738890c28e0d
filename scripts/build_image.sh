#!/usr/bin/env bash
# Builds the Dockerfile with no engine and no registry, on a base made by debootstrap. Run it as root.
set -euo pipefail
cd "$(dirname "$0")/.."
export BUILDAH_ISOLATION=chroot STORAGE_DRIVER=vfs

for tool in buildah debootstrap; do
  command -v "$tool" >/dev/null || { echo "$tool is missing: apt-get install buildah debootstrap" >&2; exit 1; }
done

if ! buildah inspect --type image localhost/yurebot-base >/dev/null 2>&1; then
  root=$(mktemp -d)
  chmod 755 "$root"
  debootstrap --variant=minbase --include=python3,python3-venv,ca-certificates bookworm "$root" >/dev/null
  rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/*
  container=$(buildah from scratch)
  buildah add --quiet "$container" "$root" /
  buildah commit --quiet --rm "$container" localhost/yurebot-base
  rm -rf --one-file-system "$root"
fi

# While it builds, pip trusts what this host trusts, such as a proxy's certificate. The image keeps its own.
certificates=/etc/ssl/certs/ca-certificates.crt
buildah build --format docker --pull-never --build-arg BASE=localhost/yurebot-base \
  --volume "$certificates:$certificates:ro" --tag localhost/yurebot .
