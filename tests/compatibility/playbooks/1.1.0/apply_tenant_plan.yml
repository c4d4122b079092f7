---
- name: Check what was approved
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Check the plan
      ansible.builtin.import_tasks: tasks/check_approval.yml
      vars:
        _kind: plan
        _report: "{{ tenable_apply_expected_plan | default(tenable_apply_report) | default('') }}"

- name: Apply the approved plan of the tenant file
  import_playbook: tenant_file.yml
  vars:
    tenable_apply_expected_plan: "{{ tenable_apply_report | default('') }}"
    tenable_apply_require_plan: true
