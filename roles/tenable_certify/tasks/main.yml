---
# for_role makes the first task read its options as a survey's answers, and publish tenable_certify_report.
- name: Apply the decisions, and write the certification
  accessops.tenable.tenable_certify:
    for_role: tenable_certify
    dir: "{{ tenable_certify_dir }}"
    undecided: "{{ tenable_certify_undecided }}"
    require_complete: "{{ tenable_certify_require_complete }}"
    protected: "{{ tenable_certify_protected }}"
    max_removals: "{{ tenable_certify_max_removals }}"
    max_lost_memberships: "{{ tenable_certify_max_lost_memberships }}"
    max_new_administrators: "{{ tenable_certify_max_new_administrators }}"
    expected_plan: "{{ tenable_certify_expected_plan }}"
    require_plan: "{{ tenable_certify_require_plan }}"
    plan_file: "{{ tenable_certify_plan_file }}"
  register: _tenable_certify_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_certify_result: "{{ _tenable_certify_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_certify_result
