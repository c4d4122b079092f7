---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Contain stolen Tenable accounts
    version_added: 1.2.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Disables the accounts, lowers an administrator to Basic, ends their API keys and sets passwords that nobody
        knows. It then reports what they did, and what may still be a way in. It deletes nothing.
      - >-
        Sets C(tenable_contain_result), and publishes it by host in the artifact C(tenable_contain_report).
    options:
      tenable_contain_users:
        description: >-
          The usernames or UUIDs. A list, or text with one on each line or between commas or semicolons.
        type: raw
        required: true
      tenable_contain_days:
        description:
          - >-
            How far back to read the activity log.
          - "Type: int."
        type: raw
        default: 30
      tenable_contain_dir:
        description: >-
          The folder for each account's record, which keeps the role that it had. A host other than localhost gets a
          subfolder.
        type: raw
        default: tenable-containment
    examples: |
      - name: Contain a stolen account
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_contain
            vars:
              tenable_contain_users: omar.haddad@example.com
