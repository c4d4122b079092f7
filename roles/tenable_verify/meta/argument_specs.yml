---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Check a Tenable tenant against what the collection assumes
    version_added: 1.0.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Checks the connection, the key and its role. With a spare username, also takes that account through its life.
      - >-
        Sets C(tenable_verify_result), and publishes it by host in the artifact C(tenable_verify_report).
    options:
      tenable_verify_username:
        description: A username that nobody has, to create, change and delete. Blank means that nothing is written.
        type: raw
        default: ""
      tenable_verify_sms_phone:
        description: A phone of your own, which may get a text message. Blank means that SMS two-factor is not tried.
        type: raw
        default: ""
      tenable_verify_hand_over:
        description: >-
          With a spare username, also hand an unscheduled scan of its own making to that account and back.
        type: raw
        default: false
        version_added: 1.1.0
      tenable_verify_show_findings:
        description: Also print the open questions about the API, and this tenant's answers. The result always has them.
        type: raw
        default: false
        version_added: 1.2.0
    examples: |
      - name: Check the keys and the tenant
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_verify
