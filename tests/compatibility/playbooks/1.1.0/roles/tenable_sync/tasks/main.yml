---
# for_role makes the first task read its options as a survey's answers, and publish tenable_sync_report.
- name: Sync the users
  accessops.tenable.tenable_users:
    for_role: tenable_sync
    users: >-
      {{ query('accessops.tenable.roster', tenable_sync_roster, columns=tenable_sync_columns,
               sheet=tenable_sync_sheet, encoding=tenable_sync_encoding, only=tenable_sync_only,
               skip=tenable_sync_skip, values=tenable_sync_values, rules=tenable_sync_rules,
               create_disabled=tenable_sync_create_disabled, date_order=tenable_sync_date_order, explain=true)
         if tenable_sync_roster else tenable_sync_users }}
    defaults: "{{ tenable_sync_defaults }}"
    groups_mode: "{{ tenable_sync_groups_mode }}"
    prune: "{{ tenable_sync_prune }}"
    reenable: "{{ tenable_sync_reenable }}"
    protected: "{{ tenable_sync_protected }}"
    max_removals: "{{ tenable_sync_max_removals }}"
    expected_plan: "{{ tenable_sync_expected_plan }}"
    concurrency: "{{ tenable_sync_concurrency }}"
    managed_groups: "{{ tenable_sync_managed_groups }}"
    renamed: "{{ tenable_sync_renamed }}"
    max_new_administrators: "{{ tenable_sync_max_new_administrators }}"
    require_plan: "{{ tenable_sync_require_plan }}"
    plan_file: "{{ tenable_sync_plan_file }}"
  register: _tenable_sync_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_sync_result: "{{ _tenable_sync_run | accessops.tenable.role_result }}"

- name: Show the plan
  ansible.builtin.debug:
    msg: >-
      {{ tenable_sync_result.plan | map(attribute='description') | list
         + ['plan_id: ' ~ tenable_sync_result.plan_id] }}
  when: tenable_sync_result.plan | default([]) | length > 0

- name: Summary
  ansible.builtin.debug:
    msg: "{{ tenable_sync_result.summary_text }}"

- name: Fail if anything is left undone
  ansible.builtin.fail:
    msg: "{{ tenable_sync_result.msg }}"
  when: tenable_sync_result is failed
