---
- name: Write a Tenable tenant as one file
  hosts: "{{ lookup('accessops.tenable.tenant_hosts') }}"
  connection: local
  gather_facts: false
  vars:
    ansible_connection: local
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
  roles:
    - accessops.tenable.tenable_export
