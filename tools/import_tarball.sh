#!/usr/bin/env bash
# Build the collection in this folder and run galaxy-importer on it. $1 is the bin folder that holds the importer.
set -euo pipefail

export PATH="$1:$PATH"
ansible-galaxy collection build --output-path .build
python -m galaxy_importer.main .build/accessops-tenable-*.tar.gz 2>&1 | tee .build/import.log
# The importer exits with 0 after warnings, which Galaxy would show on the collection's page.
# Two are expected. It gives ansible-lint a collections path one folder too deep, so no playbook is found by its full
# name. And it lacks the collections that only the AWX set-up and the examples for keys need, which are no dependencies.
expected="Failed to find accessops\.tenable\.[a-z_]+ playbook"
expected+="|(extensions/awx/setup|examples/keys).*couldn't resolve module/action '(awx\.awx|community\.hashi_vault)\."
if grep -E '^(WARNING|ERROR)' .build/import.log | grep -Ev "$expected"; then
    exit 1
fi
