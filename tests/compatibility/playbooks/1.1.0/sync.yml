---
- name: Check the roster's path
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Check the roster's path
      ansible.builtin.import_tasks: tasks/check_path.yml
      vars:
        _answer: "{{ tenable_sync_roster | default('') }}"

- name: Keep Tenable in sync with a roster
  import_playbook: accessops.tenable.sync
