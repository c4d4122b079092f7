---
# for_role makes the first task read its options as a survey's answers, and publish tenable_export_report.
- name: Export the tenant
  accessops.tenable.tenable_export:
    for_role: tenable_export
    file: "{{ tenable_export_file }}"
    users: "{{ tenable_export_users }}"
  register: _tenable_export_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_export_result: "{{ _tenable_export_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_export_result
