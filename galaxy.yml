---
namespace: accessops
name: tenable
version: 1.2.0
readme: README.md
authors:
  - AccessOps contributors
description: Onboard, change, review and offboard the users of Tenable Vulnerability Management
license:
  - GPL-3.0-or-later
tags:
  - security
  - tenable
  - identity
dependencies: {}
# Galaxy requires one. This stands in until the project has a public repository.
repository: https://example.com/accessops/tenable
build_ignore:
  - ".*"
  - "*/.*"
  - venv*
  - env
  - context
  - "*.tar.gz"
  - "*__pycache__*"
  - tenable-*
  - "*/tenable-containment"
  - "*/tenable-evidence"
  - "*/tenable-passwords"
  - "*/tenable-review"
  - "*/tenable-sandbox.env"
  - demo-output
  - tests
  - tools
  - Makefile
  - pyproject.toml
