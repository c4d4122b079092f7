---
# for_role makes the first task read its options as a survey's answers, and publish tenable_verify_report.
- name: Check the tenant
  accessops.tenable.tenable_verify:
    for_role: tenable_verify
    username: "{{ tenable_verify_username }}"
    sms_phone: "{{ tenable_verify_sms_phone }}"
    hand_over: "{{ tenable_verify_hand_over }}"
    show_findings: "{{ tenable_verify_show_findings }}"
  register: _tenable_verify_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_verify_result: "{{ _tenable_verify_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_verify_result
