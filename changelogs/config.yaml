---
title: accessops.tenable
changes_file: changelog.yaml
changes_format: combined
changelog_nice_yaml: true
changelog_sort: version
output:
  - file: CHANGELOG.rst
    format: rst
  - file: CHANGELOG.md
    format: md
notesdir: fragments
keep_fragments: false
ignore_other_fragment_extensions: true
mention_ancestor: false
prelude_section_name: release_summary
prelude_section_title: Release Summary
trivial_section_name: trivial
sanitize_changelog: true
use_fqcn: true
vcs: auto
# What an upgrade asks of the reader comes first.
sections:
  - [breaking_changes, Breaking Changes / Porting Guide]
  - [security_fixes, Security Fixes]
  - [major_changes, Major Changes]
  - [minor_changes, Minor Changes]
  - [deprecated_features, Deprecated Features]
  - [removed_features, Removed Features (previously deprecated)]
  - [bugfixes, Bugfixes]
  - [known_issues, Known Issues]
