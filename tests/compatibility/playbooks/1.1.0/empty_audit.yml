---
# Runs when audit.yml has failed. Its success makes the workflow succeed, so it must rule out every other cause.
- name: Check tenable_hosts
  import_playbook: accessops.tenable._check_hosts

- name: End the workflow if no account is left to delete
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Fail if the audit went wrong
      ansible.builtin.fail:
        msg: The audit did not finish for {{ inventory_hostname }}. Read that job's output.
      vars:
        _audit: "{{ tenable_offboard_report[inventory_hostname] | default({'failed': true}) }}"
      when: _audit.failed or _audit.users | rejectattr('status', 'in', ['deleted', 'not_found']) | list | length > 0
