PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)

.PHONY: help demo sandbox sandbox-stop test lint check benchmark docs clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-14s %s\n", $$1, $$2 }' Makefile

demo: $(VENV)/.demo ## Run the real playbooks against a sandbox; ROSTER=file rehearses your own roster
	@$(VENV)/bin/python -m tools.demo

sandbox: $(VENV)/.demo ## Leave a sandbox running, and print the variables to export; SANDBOX="--dialect summary"
	@$(VENV)/bin/python -m tools.sandbox_service start $(SANDBOX)

sandbox-stop: $(VENV)/.demo ## Stop that sandbox
	@$(VENV)/bin/python -m tools.sandbox_service stop

test: $(VENV)/.test ## Run the unit, integration and contract tests
	$(VENV)/bin/pytest --numprocesses auto --dist worksteal

lint: $(VENV)/.lint ## Run ruff, mypy and ansible-lint
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy
	$(VENV)/bin/ansible-lint --offline

clean: ## Remove the virtual environments and all generated files
	rm -rf $(VENV) .build .ansible demo-output

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 10) else \
		"ansible-core needs Python 3.10 or later. Name one: make $(MAKECMDGOALS) PYTHON=python3.12")'
	@echo "Creating $(VENV)" >&2
	@$(PYTHON) -m venv $(VENV) >&2 || { rm -rf $(VENV); exit 1; }

# Set-up goes to standard error, so that the output of `make -s sandbox` can be evaluated.
$(VENV)/.%: tests/requirements/%.txt tests/requirements/demo.txt requirements.txt | $(VENV)/pyvenv.cfg
	@echo "Installing $<" >&2
	@$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $< >&2
	@touch $@
