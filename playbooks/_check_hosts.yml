---
# For AWX's playbooks. No task could make this check, because --limit can leave a play without a host to run it on.
- name: Check that tenable_hosts names tenants
  hosts: "{{ lookup('accessops.tenable.tenant_hosts') }}"
  gather_facts: false
  tasks: []
