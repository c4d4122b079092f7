---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Make a Tenable tenant match a file
    description:
      - >-
        Makes one plan for the tags, custom roles, groups, users and permissions of a file, checks it, and applies
        it. Check mode only plans.
      - >-
        The result is in C(tenable_apply_result), and is published as C(tenable_apply_report).
    version_added: 1.1.0
    author: AccessOps contributors (!UNKNOWN)
    options:
      tenable_apply_file:
        description: >-
          The tenant file, as the role tenable_export writes it. If there is none, the one with the host's name
          before the suffix is taken, such as C(tenant.emea.yml).
        type: raw
        default: tenant.yml
      tenable_apply_prune:
        description: >-
          The kinds of which to remove what the file does not list. Users are disabled, and the rest is deleted.
        type: raw
        default: []
      tenable_apply_protected:
        description: >-
          Names or shell-style patterns, such as V(svc-*), for anything that pruning spares.
        type: raw
        default: []
      tenable_apply_reenable:
        description:
          - The usernames whose entry may bring back a disabled or deleted account, or V(true) for all.
          - "Type: list or bool."
        type: raw
        default: false
      tenable_apply_renamed:
        description: >-
          For people whose name changed, a dictionary from the name in the file to their Tenable username.
        type: raw
        default: {}
      tenable_apply_max_removals:
        description:
          - >-
            Refuse a plan that disables, demotes or deletes more than this. A count for all kinds together, or a
            percentage of each kind.
          - "Type: int or str."
        type: raw
        default: 10
      tenable_apply_max_new_administrators:
        description: >-
          Refuse a plan that makes more administrators than this. There is no limit unless given.
        type: raw
      tenable_apply_expected_plan:
        description:
          - >-
            Apply only this plan. A C(plan_id), or the C(tenable_apply_report) of the run that made it.
          - "Type: str or dict."
        type: raw
      tenable_apply_require_plan:
        description: >-
          Fail if O(tenable_apply_expected_plan) is blank, which otherwise means that no approval is needed.
        type: raw
        default: false
      tenable_apply_plan_file:
        description: >-
          A file to write the plan to, as Markdown. With several hosts, each gets one with its name before the
          suffix.
        type: raw
      tenable_apply_fail_on_drift:
        description: >-
          Change nothing, and fail if the tenant has left the file.
        type: raw
        default: false
      tenable_apply_only_expired:
        description: >-
          Only disable the accounts that have expired and end the loans that are due, and leave every other difference.
        type: raw
        default: false
        version_added: 1.2.0
      tenable_apply_concurrency:
        description: >-
          How many users to work on at once, from 1 to 10.
        type: raw
        default: 1
      tenable_apply_max_lost_memberships:
        description:
          - Refuse a plan that takes more memberships than this count or percentage. There is no limit unless given.
          - "Type: int or str."
        type: raw
        version_added: 1.2.0
    examples: |
      - name: Make a Tenable tenant match a file
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_apply
            vars:
              tenable_apply_file: tenant-file.yml
              tenable_apply_plan_file: plan.md
