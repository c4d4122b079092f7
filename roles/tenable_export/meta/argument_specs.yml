---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Write a Tenable tenant as one file
    description:
      - >-
        Writes the users, groups, custom roles, permissions and the tags that those use as YAML, which the role
        tenable_apply reads. It never writes to Tenable.
      - >-
        The result is in C(tenable_export_result), and is published as C(tenable_export_report).
    version_added: 1.1.0
    author: AccessOps contributors (!UNKNOWN)
    options:
      tenable_export_file:
        description: >-
          The file to write. With several hosts, each gets one with its name before the suffix.
        type: raw
        default: tenant.yml
      tenable_export_users:
        description: >-
          Usernames or patterns, such as C(svc-*), for the only users that the file covers. C([]) covers none, and C(*)
          everyone. Left blank, the earlier file's scope is kept.
        type: raw
        default: ""
        version_added: 1.2.0
    examples: |
      - name: Write a Tenable tenant as one file
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_export
            vars:
              tenable_export_file: tenant.yml
