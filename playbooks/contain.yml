---
- name: Check tenable_hosts
  ansible.builtin.import_playbook: _check_hosts.yml

- name: Contain stolen Tenable accounts
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  connection: local
  gather_facts: false
  vars:
    ansible_connection: local
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
  roles:
    - accessops.tenable.tenable_contain
