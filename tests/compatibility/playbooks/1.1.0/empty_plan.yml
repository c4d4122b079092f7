---
# A workflow can only branch on a failure. This job's success ends it, and any failure leads to the approval.
- name: Check tenable_hosts
  import_playbook: accessops.tenable._check_hosts

- name: End the workflow if the plan changes nothing
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    # A plan may have lines that change nothing, such as an account that is held back.
    - name: Go on to the approval
      ansible.builtin.fail:
        msg: This is no fault. The plan is not empty, and this failure is how the workflow gets to the approval.
      vars:
        _reports: "{{ [tenable_sync_report | default({}), tenable_apply_report | default({})] }}"
        _plans: "{{ _reports | map('dict2items') | flatten }}"
      when: >-
        inventory_hostname not in _plans | map(attribute='key')
        or _plans | selectattr('value.changed') | list | length > 0
