---
# for_role makes the first task read its options as a survey's answers, and publish tenable_onboard_report.
- name: Create the accounts
  accessops.tenable.tenable_onboard:
    for_role: tenable_onboard
    users: "{{ tenable_onboard_users }}"
    role: "{{ tenable_onboard_role }}"
    groups: "{{ tenable_onboard_groups }}"
    sso_only: "{{ tenable_onboard_sso_only }}"
    mfa_required: "{{ tenable_onboard_mfa_required }}"
    password: "{{ tenable_onboard_password }}"
    password_dir: "{{ tenable_onboard_password_dir }}"
    max_new_administrators: "{{ tenable_onboard_max_new_administrators }}"
  register: _tenable_onboard_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_onboard_result: "{{ _tenable_onboard_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_onboard_result
