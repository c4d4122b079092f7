---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Keep Tenable in sync with a roster
    version_added: 1.0.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Says how many requests and how much time the plan needs, applies it, and lists its changes. In check mode it
        only shows the plan.
      - Sets C(tenable_sync_result), and publishes it by host in the artifact C(tenable_sync_report).
    options:
      tenable_sync_roster:
        description:
          - >-
            A roster file, as the P(accessops.tenable.roster#lookup) lookup reads it. Give this or
            O(tenable_sync_users).
          - "Type: path."
        type: raw
      tenable_sync_users:
        description:
          - >-
            The usernames. A list, or text with one on each line or between commas or semicolons. An entry may also be
            a dictionary with the user options of M(accessops.tenable.tenable_user).
          - "Type: list of str or dict."
        type: raw
      tenable_sync_columns:
        description:
          - >-
            The roster's headers for fields that are not recognised by themselves, as a dictionary from field to
            header.
          - "Type: dict."
        type: raw
        default: {}
      tenable_sync_sheet:
        description: The worksheet to read, if the roster is a workbook with several.
        type: raw
      tenable_sync_encoding:
        description: The roster's text encoding, if it is none of UTF-8, UTF-16 and Windows-1252.
        type: raw
      tenable_sync_defaults:
        description: User options for new users whose entries leave them out.
        type: raw
        default: {}
      tenable_sync_groups_mode:
        description: V(add), V(remove), or V(exact), which makes the roster revoke memberships too.
        type: raw
        default: add
      tenable_sync_prune:
        description: Disable the enabled accounts that are not listed.
        type: raw
        default: false
      tenable_sync_reenable:
        description: Let an entry that says it is enabled enable a disabled account.
        type: raw
        default: false
      tenable_sync_protected:
        description: Shell-style patterns, such as V(svc-*), for usernames that pruning spares.
        type: raw
        default: []
      tenable_sync_max_removals:
        description:
          - >-
            Refuse a plan that disables, deletes or demotes more accounts than this count or percentage.
          - "Type: int or str."
        type: raw
        default: 10
      tenable_sync_expected_plan:
        description:
          - >-
            Apply only this plan. A C(plan_id), or the C(tenable_sync_report) of the run that made it.
          - "Type: str or dict."
        type: raw
      tenable_sync_concurrency:
        description: How many users to work on at once, from 1 to 10.
        type: raw
        default: 1
      tenable_sync_only:
        description:
          - >-
            Keep only the roster's rows that match every column given, such as C({department: 'Sec*'}).
          - "Type: dict."
        type: raw
        default: {}
        version_added: 1.1.0
      tenable_sync_skip:
        description:
          - >-
            Drop the roster's rows that match any column given. Their accounts are not pruned.
          - "Type: dict."
        type: raw
        default: {}
        version_added: 1.1.0
      tenable_sync_values:
        description:
          - >-
            What the roster's words mean, by field, such as C({role: {Analyst: standard}}).
          - "Type: dict."
        type: raw
        default: {}
        version_added: 1.1.0
      tenable_sync_rules:
        description:
          - >-
            Rules that decide from the roster's columns who has access, with which role and groups.
          - "Type: list of dict."
        type: raw
        default: []
        version_added: 1.1.0
      tenable_sync_create_disabled:
        description: >-
          Whether a disabled row of the roster gets an account when it has none.
        type: raw
        default: false
        version_added: 1.1.0
      tenable_sync_date_order:
        description: V(day_first) or V(month_first), for dates such as 03/04/2027 where no other date shows the order.
        type: raw
        version_added: 1.1.0
      tenable_sync_managed_groups:
        description: >-
          Groups whose members are kept exact. Other groups are left alone.
        type: raw
        default: []
        version_added: 1.1.0
      tenable_sync_renamed:
        description: >-
          For people whose name changed, a dictionary from the name in the list to their Tenable username.
        type: raw
        default: {}
        version_added: 1.1.0
      tenable_sync_max_new_administrators:
        description: >-
          Refuse a plan that makes more administrators than this. There is no limit unless given.
        type: raw
        version_added: 1.1.0
      tenable_sync_require_plan:
        description: >-
          Fail if O(tenable_sync_expected_plan) is blank, which otherwise means that no approval is needed.
        type: raw
        default: false
        version_added: 1.1.0
      tenable_sync_plan_file:
        description: >-
          A file to write the plan to. With several hosts, each gets one with its name before the suffix.
        type: raw
        version_added: 1.1.0
    examples: |
      - name: Keep Tenable in sync with a roster
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_sync
            vars:
              tenable_sync_roster: roster.csv
