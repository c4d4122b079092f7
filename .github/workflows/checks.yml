---
name: Checks

"on":
  pull_request:
  push:
    branches: [main]
    tags: ["*"]
  # A new release of ansible-core or of a linter can break a commit that passed.
  schedule:
    - cron: "23 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  make:
    name: make ${{ matrix.target }}
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # check-newest takes whichever ansible-core is newest, also before it has a row below.
        target: [lint, test, check-package, check-slow, check-system, check-python39, check-newest]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          # The last one is python3.
          python-version: |
            3.9
            3.14
            3.11
      - run: make ${{ matrix.target }}

  sanity:
    name: Sanity and playbooks on ansible-core ${{ matrix.core }}
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - {core: "2.16", python: "3.10"}
          - {core: "2.17", python: "3.11"}
          - {core: "2.18", python: "3.11"}
          - {core: "2.19", python: "3.12"}
          - {core: "2.20", python: "3.12"}
          - {core: "2.21", python: "3.13"}
          - {core: "2.22", python: "3.14"}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          # All of them, for sanity's compile and import tests.
          python-version: |
            3.9
            3.10
            3.11
            3.12
            3.13
            3.14
            3.15
      - run: make check-core CORE=${{ matrix.core }} PYTHON=python${{ matrix.python }}
