---
# for_role makes the first task read its options as a survey's answers, and publish tenable_offboard_report.
- name: Disable, audit, and delete if asked
  accessops.tenable.tenable_offboard:
    for_role: tenable_offboard
    users: "{{ tenable_offboard_users }}"
    delete: "{{ tenable_offboard_delete }}"
    successor: "{{ tenable_offboard_successor }}"
    grace_days: "{{ tenable_offboard_grace_days }}"
    waive: "{{ tenable_offboard_waive }}"
    missing_ok: "{{ tenable_offboard_missing_ok }}"
    evidence_dir: "{{ tenable_offboard_evidence_dir }}"
    protected: "{{ tenable_offboard_protected }}"
    audited: "{{ tenable_offboard_audited }}"
    require_audit: "{{ tenable_offboard_require_audit }}"
    evidence_kept: "{{ tenable_offboard_evidence_kept }}"
    hand_over: "{{ tenable_offboard_hand_over }}"
  register: _tenable_offboard_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_offboard_result: "{{ _tenable_offboard_run | accessops.tenable.role_result }}"

- name: Summary
  ansible.builtin.debug:
    msg: "{{ tenable_offboard_result.summary_text }}"

- name: Fail if anyone is blocked or not found
  ansible.builtin.fail:
    msg: "{{ tenable_offboard_result.msg }}"
  when: tenable_offboard_result is failed
