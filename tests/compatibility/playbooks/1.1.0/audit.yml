---
- name: Disable and audit the leavers
  import_playbook: accessops.tenable.offboard

- name: Ask for no approval if no account is left to delete
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    # A workflow can only branch on a failure. This one leads to empty_audit.yml.
    - name: Skip the approval
      ansible.builtin.fail:
        msg: This is no fault. Nobody on the list has an account, so there is no deletion to approve.
      vars:
        _results: "{{ ansible_play_hosts | map('extract', hostvars, ['tenable_offboard_result', 'users']) | flatten }}"
      when: _results | rejectattr('status', 'in', ['deleted', 'not_found']) | list | length == 0
