---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Change the role of Tenable users
    version_added: 1.0.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Changes the role, reads it back, and reports the previous one so that the change can be undone.
      - >-
        Sets C(tenable_elevate_result), and publishes it by host in the artifact C(tenable_elevate_report).
    options:
      tenable_elevate_users:
        description: >-
          The usernames. A list, or text with one on each line or between commas or semicolons.
        type: raw
        required: true
      tenable_elevate_role:
        description:
          - >-
            The role to give, higher or lower. It has no default, so that a blank answer promotes nobody.
          - "Type: str or int."
        type: raw
        required: true
      tenable_elevate_duration:
        description: >-
          Lend the role for this long, such as V(30m), V(4h) or V(2d). The next expire, sync or apply then ends it.
        type: raw
        version_added: 1.2.0
      tenable_elevate_until:
        description: >-
          In place of a duration, the loan's last day in UTC, or a time such as V(2027-03-31T17:00:00Z).
        type: raw
        version_added: 1.2.0
      tenable_elevate_max_new_administrators:
        description: >-
          Refuse to make more administrators than this. There is no limit unless given.
        type: raw
        version_added: 1.2.0
    examples: |
      - name: Make someone a scan manager
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_elevate
            vars:
              tenable_elevate_users: omar.haddad@example.com
              tenable_elevate_role: scan_manager
