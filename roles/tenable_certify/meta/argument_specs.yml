---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Apply and certify the decisions of a review
    version_added: 1.2.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Takes access away as the sheets of a review say, and writes C(certification.html) and C(certification.json).
        Run it again as more sheets come in. Check mode changes nothing and writes no file.
      - >-
        Sets C(tenable_certify_result), and publishes it by host in the artifact C(tenable_certify_report).
    options:
      tenable_certify_dir:
        description: The review's folder, with the sheets in C(decisions).
        type: raw
        default: tenable-review
      tenable_certify_undecided:
        description: What becomes of an account with no decision, V(leave) or V(revoke).
        type: raw
        default: leave
      tenable_certify_require_complete:
        description: Fail if any account is still open.
        type: raw
        default: false
      tenable_certify_protected:
        description: Patterns, such as V(svc-*), for usernames that are not revoked for want of a decision.
        type: raw
        default: []
      tenable_certify_max_removals:
        description:
          - Refuse a plan that disables or demotes more accounts than this count or percentage.
          - "Type: int or str."
        type: raw
        default: 10
      tenable_certify_max_lost_memberships:
        description:
          - Refuse a plan that takes more memberships of groups than this count or percentage.
          - "Type: int or str."
        type: raw
      tenable_certify_max_new_administrators:
        description: As for sync. No decision can make an administrator.
        type: raw
      tenable_certify_expected_plan:
        description:
          - Apply only this plan. A C(plan_id), or the C(tenable_certify_report) of the run that made it.
          - "Type: str or dict."
        type: raw
      tenable_certify_require_plan:
        description: Fail if O(tenable_certify_expected_plan) is blank.
        type: raw
        default: false
      tenable_certify_plan_file:
        description: A file to write the plan to, as Markdown.
        type: raw
    examples: |
      - name: Apply the decisions that have come back
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_review
            vars:
              tenable_review_reviewer: security@example.com
          - role: accessops.tenable.tenable_certify
