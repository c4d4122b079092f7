PYTHON ?= python3
VENV := .venv
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
PYTEST := -m pytest --numprocesses auto --dist worksteal
INSTALL := -m pip install --quiet --disable-pip-version-check
REQUIREMENTS := requirements.txt $(wildcard tests/requirements/*.txt)
OTHER := .build/venvs
COLLECTIONS := .build/awx/.ready .build/ldap/.ready .build/vault/.ready
CORE ?= 2.19

.PHONY: help demo sandbox sandbox-stop test lint benchmark docs changelog clean
.PHONY: check check-package check-sanity check-slow check-system check-oldest check-newest check-python39 check-core

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9 -]+:.*## / { printf "%-26s %s\n", $$1, $$2 }' Makefile

demo: $(VENV)/.demo ## Run the real playbooks against a sandbox; ROSTER=file rehearses your own roster
	@$(VENV)/bin/python -m tools.demo

sandbox: $(VENV)/.demo ## Leave a sandbox running, and print the variables to export; SANDBOX="--dialect summary"
	@$(VENV)/bin/python -m tools.sandbox_service --state started $(SANDBOX)

sandbox-stop: $(VENV)/.demo ## Stop that sandbox
	@$(VENV)/bin/python -m tools.sandbox_service --state stopped

test: $(VENV)/.test ## Run the unit, integration, contract and compatibility tests
	$(VENV)/bin/python $(PYTEST) -m "not slow"

lint: $(VENV)/.lint ## Run ruff, mypy and ansible-lint, and check the changelog and the generated docs
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy
	tools/in_copy.sh ansible-lint --offline
	$(VENV)/bin/antsibull-changelog lint
	$(VENV)/bin/antsibull-changelog lint-changelog-yaml --strict changelogs/changelog.yaml
	$(VENV)/bin/python -m tools.reference --check
	$(VENV)/bin/python -m tools.awx_resources --check

# Sanity uses one core, so it runs in the time that the others leave idle. The importer cannot: it has a time limit.
check: $(VENV)/.demo $(VENV)/.system $(COLLECTIONS) $(OTHER)/python39/.ready ## Run all the slower checks
	nice $(MAKE) check-sanity > .build/check.log 2>&1 & \
	$(MAKE) --keep-going check-package check-slow check-system check-oldest check-newest check-python39; tests=$$?; \
	wait $$!; others=$$?; cat .build/check.log; exit $$((tests | others))

check-package: $(VENV)/.system $(OTHER)/importer/.ready ## Lint the documentation, and import the tarball as Galaxy does
	tools/in_copy.sh antsibull-docs lint-collection-docs --plugin-docs --validate-collection-refs self .
	tools/in_copy.sh tools/import_tarball.sh "$(CURDIR)/$(OTHER)/importer/bin"

check-sanity: $(VENV)/.demo $(OTHER)/python39/.ready ## Run ansible-test sanity
	tools/in_copy.sh ansible-test sanity \
		--python "$$($(VENV)/bin/python -c 'import sys; print("%d.%d" % sys.version_info[:2])')"
	PATH="$$PATH:$(CURDIR)/$(OTHER)/python39/bin" tools/in_copy.sh ansible-test sanity \
		--python 3.9 --test compile --test import

check-slow: $(VENV)/.test ## Run the playbook tests, and a fault at each request of every module
	$(VENV)/bin/python $(PYTEST) -m slow

check-system: $(VENV)/.system $(COLLECTIONS) ## Run the browser, rulebook, AWX, LDAP, Vault, Mitogen, demo, installation and 50-fork tests
	$(VENV)/bin/python $(PYTEST) tests/system

check-oldest check-newest check-python39 check-core: export TENABLE_REFERENCE_DIR :=

check-oldest check-newest: check-%: $(OTHER)/%/.ready ## Run the playbook tests on ansible-core 2.16, or the newest
	PATH="$(CURDIR)/$(OTHER)/$*/bin:$$PATH" $(OTHER)/$*/bin/python $(PYTEST) -m playbook tests/integration

check-python39: $(OTHER)/python39/.ready ## Run the module tests on Python 3.9
	$(OTHER)/python39/bin/python $(PYTEST) -m "not slow and not controller" tests/integration

# Sanity's compile and import tests run on each supported Python that is on PATH.
check-core: $(OTHER)/core-$(CORE)/.ready ## Run sanity and the playbook tests on one ansible-core; CORE=2.18
	PATH="$(CURDIR)/$(<D)/bin:$$PATH" tools/in_copy.sh ansible-test sanity
	PATH="$(CURDIR)/$(<D)/bin:$$PATH" $(<D)/bin/python $(PYTEST) -m playbook tests/integration

changelog: $(VENV)/.lint ## Turn changelogs/fragments into the entry for the version in galaxy.yml
	$(VENV)/bin/antsibull-changelog release --reload-plugins --refresh-plugins --update-existing

docs: $(VENV)/.lint ## Write docs/reference, the roles' READMEs, the interface pin and AWX's resources.yml
	$(VENV)/bin/python -m tools.reference
	$(VENV)/bin/python -m tools.interface
	$(VENV)/bin/python -m tools.schema
	$(VENV)/bin/python -m tools.awx_resources

benchmark: $(VENV)/.test ## Measure the figures in docs/performance.md; BENCHMARK="--only review"
	$(VENV)/bin/python -m tools.benchmark $(BENCHMARK)

clean: ## Remove the virtual environments and all generated files
	rm -rf $(VENV) .build .ansible demo-output

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 10) else \
		"ansible-core needs Python 3.10 or later. Name one: make $(MAKECMDGOALS) PYTHON=python3.12")'
	@echo "Creating $(VENV)" >&2
	@$(PYTHON) -m venv $(VENV) >&2 || { rm -rf $(VENV); exit 1; }

# Set-up goes to standard error, so that the output of `make -s sandbox` can be evaluated.
$(VENV)/.%: $(REQUIREMENTS) | $(VENV)/pyvenv.cfg
	@echo "Installing tests/requirements/$*.txt" >&2
	@$(VENV)/bin/python $(INSTALL) --requirement tests/requirements/$*.txt >&2
	@touch $@

# Collections for the tests of AWX, the LDAP recipes and Vault. PyPI has them only inside the package "ansible".
awx_FOLDER := awx
ldap_FOLDER := community/general
vault_FOLDER := community/hashi_vault
$(COLLECTIONS): .build/%/.ready: | $(VENV)/.system
	$(VENV)/bin/python -m pip download --quiet --disable-pip-version-check --no-deps --python-version 3.12 \
		--only-binary :all: --dest $(@D) 'ansible~=13.0'
	$(VENV)/bin/python -c 'import sys, zipfile; wheel = zipfile.ZipFile(sys.argv[1]); wheel.extractall("$(@D)", \
		[name for name in wheel.namelist() if name.startswith("ansible_collections/$($*_FOLDER)/")])' $(@D)/ansible-*.whl
	@rm $(@D)/ansible-*.whl
	@touch $@

# The other environments: the Pythons that each can use, best first, and what it holds.
oldest_PYTHONS := 3.10 3.11 3.12
oldest_PACKAGES := 'ansible-core~=2.16.0' --requirement tests/requirements/integration.txt
newest_PYTHONS := 3.14 3.13 3.12
newest_PACKAGES := ansible-core --requirement tests/requirements/integration.txt
core-$(CORE)_PYTHONS = $(shell $(PYTHON) -c 'import sys; print("%d.%d" % sys.version_info[:2])')
core-$(CORE)_PACKAGES := 'ansible-core~=$(CORE).0' --requirement tests/requirements/integration.txt
# The last release that installs on 3.9. The tests use only its module_utils.
python39_PYTHONS := 3.9
python39_PACKAGES := 'ansible-core~=2.15.0' --requirement tests/requirements/integration.txt
# Its pins clash with the linters'.
importer_PYTHONS := 3.12 3.11 3.13
importer_PACKAGES := 'galaxy-importer~=0.4.44'

$(OTHER)/%/.ready: $(REQUIREMENTS)
	python="$$($(PYTHON) tools/find_python.py $($*_PYTHONS))" && "$$python" -m venv --clear $(@D)
	$(@D)/bin/python $(INSTALL) $($*_PACKAGES)
	@touch $@
