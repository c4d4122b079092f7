---
- name: Apply and certify the decisions of a review
  hosts: "{{ lookup('accessops.tenable.tenant_hosts') }}"
  connection: local
  gather_facts: false
  vars:
    ansible_connection: local
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
  roles:
    - accessops.tenable.tenable_certify
