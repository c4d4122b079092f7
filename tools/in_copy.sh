#!/usr/bin/env bash
# Run a command in a throwaway copy of the checkout, at the path that Ansible's own tools insist on.
set -euo pipefail

root="$(mktemp -d)"
trap 'rm -rf "$root"' EXIT
copy="$root/ansible_collections/accessops/tenable"
mkdir -p "$copy"
git ls-files -z --cached --others --exclude-standard | tar --null --files-from - --create | tar --extract -C "$copy"
cd "$copy"
ANSIBLE_COLLECTIONS_PATH="$root" "$@"
