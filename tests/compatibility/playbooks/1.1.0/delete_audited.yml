---
- name: Check what was approved
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Check the audit
      ansible.builtin.import_tasks: tasks/check_approval.yml
      vars:
        _kind: audit
        _report: "{{ tenable_offboard_audited | default(tenable_offboard_report) | default('') }}"

- name: Delete the audited accounts
  import_playbook: accessops.tenable.offboard
  vars:
    tenable_offboard_audited: "{{ tenable_offboard_report | default('') }}"
    tenable_offboard_require_audit: true
    tenable_offboard_delete: true
