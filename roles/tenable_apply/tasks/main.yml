---
# for_role makes the first task read its options as a survey's answers, and publish tenable_apply_report.
- name: Apply the tenant file
  accessops.tenable.tenable_apply:
    for_role: tenable_apply
    file: "{{ tenable_apply_file }}"
    prune: "{{ tenable_apply_prune }}"
    protected: "{{ tenable_apply_protected }}"
    reenable: "{{ tenable_apply_reenable }}"
    renamed: "{{ tenable_apply_renamed }}"
    max_removals: "{{ tenable_apply_max_removals }}"
    max_new_administrators: "{{ tenable_apply_max_new_administrators }}"
    expected_plan: "{{ tenable_apply_expected_plan }}"
    require_plan: "{{ tenable_apply_require_plan }}"
    plan_file: "{{ tenable_apply_plan_file }}"
    fail_on_drift: "{{ tenable_apply_fail_on_drift }}"
    only_expired: "{{ tenable_apply_only_expired }}"
    concurrency: "{{ tenable_apply_concurrency }}"
    max_lost_memberships: "{{ tenable_apply_max_lost_memberships }}"
  register: _tenable_apply_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_apply_result: "{{ _tenable_apply_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_apply_result
