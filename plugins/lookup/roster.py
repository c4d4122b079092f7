# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The lookup accessops.tenable.roster."""

from __future__ import annotations

DOCUMENTATION = r"""
name: roster
short_description: Read a roster of people from CSV, TSV, xlsx, YAML, JSON or LDIF
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
description:
  - Reads a file on the controller and returns one entry for each person, ready for the
    O(accessops.tenable.tenable_users#module:users) option of M(accessops.tenable.tenable_users).
  - Recognises that option's own keys as headers, in any case or spacing. With only an email column, the email is the
    username.
  - Reads the exports of Entra ID, Microsoft 365, Active Directory, Okta, Google Workspace, JumpCloud, OneLogin, SCIM,
    Workday, BambooHR, HiBob, Rippling, Personio and Tenable as they come. Any one column that says that a person has
    left ends their access. Groups, guests, service principals and built-in accounts are skipped.
  - An empty cell leaves that setting alone. Columns that are not used are named in a warning.
  - Anything ambiguous is an error with the file, line and column, because a dropped row could disable a person.
    The faults of a file are reported together.
requirements:
  - openpyxl on the controller, for xlsx files only
options:
  _terms:
    description:
      - The path of the roster. Several files give their people one after the other.
      - A relative path is looked for as M(ansible.builtin.copy) looks for its source, and then under the directory
        that the command was run from. C(~) is expanded.
      - The file, or single values of a YAML file, may be encrypted with Ansible Vault.
    type: list
    elements: str
    required: true
extends_documentation_fragment:
  - accessops.tenable.roster
notes:
  - Call it with C(query), which returns a list even for one person.
  - The text of a cell is never evaluated as a template.
  - A file of more than 100,000 rows or 50 MB is refused, and so is one that lists nobody.
  - Errors never quote a cell of a file that has passwords. The result does hold them, so pass it straight to the
    module and do not print it or loop over it.
  - Usernames, roles, groups and passwords are checked against the tenant by the module, not here.
seealso:
  - module: accessops.tenable.tenable_users
  - plugin: accessops.tenable.roster
    plugin_type: filter
"""

EXAMPLES = r"""
- name: Keep Tenable in step with a roster
  accessops.tenable.tenable_users:
    users: "{{ query('accessops.tenable.roster', 'roster.csv') }}"

- name: Read one sheet of a workbook that has its own headers
  accessops.tenable.tenable_users:
    users: "{{ query('accessops.tenable.roster', '~/access.xlsx', sheet='Staff', columns=headers) }}"
  vars:
    headers:
      username: Login ID
      groups: Teams
      role: false  # the Role column holds job titles

- name: Let the directory's groups decide
  accessops.tenable.tenable_users:
    users: "{{ query('accessops.tenable.roster', 'ad-users.csv', rules=access, skip={'username': 'svc-*'}) }}"
  vars:
    access:
      - when: {memberOf: Sec Admins}
        role: scan_manager
      - when: {memberOf: "SOC *"}
        role: standard

- name: Show who is listed
  ansible.builtin.debug:
    msg: "{{ query('accessops.tenable.roster', 'entra-export.csv') | map(attribute='username') }}"
"""

RETURN = r"""
_list:
  description: One dictionary for each person, in the file's order, with only the keys that have a value.
  type: list
  elements: dict
  contains:
    username:
      description: The name to sign in with. Always present.
      type: str
      sample: ada@example.com
    state:
      description: V(present) or V(absent).
      type: str
    name:
      description: The full name, from one column or from a first and a last name.
      type: str
    email:
      description: The contact address.
      type: str
    role:
      description: A role's name, number or UUID, always as text.
      type: str
      sample: "32"
    enabled:
      description: Whether the account is to be enabled.
      type: bool
    account_type:
      description: The type of account.
      type: str
    password:
      description: The password.
      type: str
    require_password_change:
      description: Whether the person must change the password on signing in.
      type: bool
    update_password:
      description: When the password is set.
      type: str
    groups:
      description: The names of the person's groups.
      type: list
      elements: str
    groups_mode:
      description: How the groups are applied.
      type: str
    api_permitted:
      description: Whether API keys may be used.
      type: bool
    password_permitted:
      description: Whether a password may be used to sign in.
      type: bool
    saml_permitted:
      description: Whether SAML may be used to sign in.
      type: bool
    mfa_required:
      description: Whether a second factor is required.
      type: bool
    two_factor:
      description: Any of the booleans C(enabled), C(sms_enabled) and C(email_enabled), and the text C(sms_phone).
      type: dict
    successor:
      description: Who receives a deleted user's objects.
      type: str
    waive:
      description: The checks to waive when deleting.
      type: list
      elements: str
    expires:
      description: The last day of access or an exact time, in ISO 8601. It is the earliest date of leaving in the row.
      type: str
      sample: "2027-03-31"
      version_added: 1.1.0
    elevated_role:
      description: A role to hold for a time.
      type: str
      version_added: 1.1.0
    elevated_until:
      description: The last day of the elevated role or an exact time, in ISO 8601.
      type: str
      version_added: 1.1.0
    source:
      description:
        - What the modules need to know about the row and the file, where there is something to say.
        - C(because) has the rule or column behind each field, C(create) is false for someone who has left, and
          C(partial) says why the file is one page of several.
        - C(guess) says why the person's access or role rests on a guess, C(failure) why the run must fail for the
          username, and C(aliases) has the person's other addresses.
        - C(active) is true for someone who has not left, and C(last_day) is a leaver's, where C(enabled) and C(expires)
          do not show that.
        - C(file), on the first entry of a file, has the skipped rows and what the rules give.
      type: dict
      version_added: 1.1.0
"""

import os
from functools import partial
from typing import Any

from ansible.errors import AnsibleError, AnsibleLookupError
from ansible.plugins.lookup import LookupBase

from ..plugin_utils._roster.ansible_side import OPTIONS, entries_of
from ..plugin_utils._roster.faults import RosterError
from ..plugin_utils._roster.listing import Roster
from ..plugin_utils._roster.reader import read_roster, read_together


class LookupModule(LookupBase):
    # Ansible marks a lookup's result unsafe before 2.19, and from then on templates only text that is marked trusted.
    def run(self, terms: list[Any], variables: dict[str, Any] | None = None, **kwargs: Any) -> list[dict[str, Any]]:
        if not terms or not all(isinstance(term, str) and term.strip() for term in terms):
            raise AnsibleLookupError("Give the path of a roster file, as in query('accessops.tenable.roster', path).")
        self.set_options(var_options=variables, direct=kwargs)
        paths = [self.find(term, variables or {}) for term in terms]
        read = partial(self.read, **{name: self.get_option(name) for name in OPTIONS})
        return entries_of(lambda: read_together(read, paths), kwargs, AnsibleLookupError)

    def find(self, term: str, variables: dict[str, Any]) -> str:
        path = os.path.expanduser(term)
        found = None if os.path.isabs(path) else self.find_file_in_search_path(variables, "files", path, True)
        if found and os.path.isfile(found):
            return str(found)
        if os.path.exists(path):
            return os.path.abspath(path)
        where = "" if os.path.isabs(path) else f" beside the playbook or role, in their files/, or under {os.getcwd()}"
        raise AnsibleLookupError(f"There is no roster file {path}{where}. Check the path.")

    def read(self, path: str, **options: Any) -> Roster:
        sheet, encoding = (str(options.pop(name, None) or "").strip() or None for name in ("sheet", "encoding"))
        return read_roster(path, sheet, encoding, lambda data: self._decrypt(path, data), **options)

    def _decrypt(self, path: str, data: bytes) -> bytes:
        try:
            # The loader's public way to bytes writes the plain text to a temporary file.
            return bytes(self._loader._vault.decrypt(data))
        except AnsibleError:
            raise RosterError(
                f"{path}: Ansible Vault cannot decrypt it. Give its password with --ask-vault-pass or --vault-id."
            ) from None
