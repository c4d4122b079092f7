---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Offboard people from Tenable
    version_added: 1.0.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Disables everyone on the list, writes an evidence file for each, and only then deletes, if asked to. Fails
        at its end if anyone is blocked or not found.
      - >-
        Sets C(tenable_offboard_result), and publishes it by host in the artifact C(tenable_offboard_report).
    options:
      tenable_offboard_users:
        description:
          - >-
            The leavers, each as a username, an email address, a UUID, C(Name <address>) or a roster's entry. A list,
            or text with one on each line or between commas or semicolons.
          - "Type: list of str or dict."
        type: raw
        required: true
      tenable_offboard_delete:
        description: Delete the accounts after the grace period, which is permanent.
        type: raw
        default: false
      tenable_offboard_successor:
        description: The enabled user who takes over what a deleted user owns.
        type: raw
      tenable_offboard_grace_days:
        description: Days between the disable and the deletion.
        type: raw
        default: 0
      tenable_offboard_waive:
        description: Risks to accept when deleting, out of V(no_successor), V(web_app_scans) and V(unreadable).
        type: raw
        default: []
      tenable_offboard_missing_ok:
        description: Do not fail for people who have no account, or for an empty list. For HR feeds.
        type: raw
        default: false
      tenable_offboard_evidence_dir:
        description: Where the evidence files are kept.
        type: raw
        default: tenable-evidence
      tenable_offboard_audited:
        description:
          - >-
            The C(tenable_offboard_report) of an earlier run. Each user then means the account that was audited there,
            by UUID. Nothing is changed if a user is missing from the report, or an audited account is enabled.
          - "Type: dict."
        type: raw
      tenable_offboard_protected:
        description: >-
          Shell-style patterns, such as V(svc-*), for usernames that an email address never matches.
        type: raw
        default: []
        version_added: 1.1.0
      tenable_offboard_require_audit:
        description: >-
          Fail if O(tenable_offboard_audited) is blank, which otherwise means that no audit is needed.
        type: raw
        default: false
        version_added: 1.1.0
      tenable_offboard_evidence_kept:
        description: >-
          Whether the evidence folder outlasts the run. It counts as kept, except in an AWX job with no volume.
        type: raw
        version_added: 1.1.0
      tenable_offboard_hand_over:
        description: >-
          Move each leaver's scans to the successor just before the disable, so that they keep running.
        type: raw
        default: false
        version_added: 1.1.0
    examples: |
      - name: Disable a leaver and record what they own
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_offboard
            vars:
              tenable_offboard_users: lena.fischer@example.com
