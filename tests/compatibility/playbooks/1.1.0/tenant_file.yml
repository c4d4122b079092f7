---
- name: Check the tenant file's path
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Check the tenant file's path
      ansible.builtin.import_tasks: tasks/check_path.yml
      vars:
        _answer: "{{ tenable_apply_file | default('') }}"

- name: Make Tenable match the tenant file
  import_playbook: accessops.tenable.apply
