---
argument_specs:
  main:
    short_description: End the loans of Tenable roles that are due
    version_added: 1.2.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Gives everyone whose lent role has run out the role that they had before. Run it on a schedule, on any machine.
      - >-
        Sets C(tenable_expire_result), and publishes it by host in the artifact C(tenable_expire_report).
    options: {}
    examples: |
      - name: End the loans that are due
        hosts: localhost
        gather_facts: false
        roles:
          - accessops.tenable.tenable_expire
