---
# for_role makes the first task read its options as a survey's answers, and publish tenable_elevate_report.
- name: Change the role and confirm it
  accessops.tenable.tenable_elevate:
    for_role: tenable_elevate
    users: "{{ tenable_elevate_users }}"
    role: "{{ tenable_elevate_role }}"
    duration: "{{ tenable_elevate_duration }}"
    until: "{{ tenable_elevate_until }}"
    max_new_administrators: "{{ tenable_elevate_max_new_administrators }}"
  register: _tenable_elevate_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_elevate_result: "{{ _tenable_elevate_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_elevate_result
