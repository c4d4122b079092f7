---
- name: Check what was approved
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Check the plan
      ansible.builtin.import_tasks: tasks/check_approval.yml
      vars:
        _kind: plan
        _report: "{{ tenable_sync_expected_plan | default(tenable_sync_report) | default('') }}"

- name: Apply the approved plan
  import_playbook: sync.yml
  vars:
    tenable_sync_expected_plan: "{{ tenable_sync_report | default('') }}"
    tenable_sync_require_plan: true
