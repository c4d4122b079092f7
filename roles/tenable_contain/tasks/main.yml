---
# for_role makes the first task read its options as a survey's answers, and publish tenable_contain_report.
- name: Shut the accounts, and read what they did
  accessops.tenable.tenable_contain:
    for_role: tenable_contain
    users: "{{ tenable_contain_users }}"
    days: "{{ tenable_contain_days }}"
    dir: "{{ tenable_contain_dir }}"
  register: _tenable_contain_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_contain_result: "{{ _tenable_contain_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_contain_result
