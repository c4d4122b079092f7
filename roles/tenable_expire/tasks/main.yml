---
# for_role makes the first task read its options as a survey's answers, and publish tenable_expire_report.
- name: End the loans that are due
  accessops.tenable.tenable_expire:
    for_role: tenable_expire
  register: _tenable_expire_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_expire_result: "{{ _tenable_expire_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_expire_result
