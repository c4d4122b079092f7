---
- name: Export the tenant
  import_playbook: accessops.tenable.export

- name: Keep the file when the job's disk is gone
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Publish the tenant file
      ansible.builtin.set_stats:
        data:
          tenable_exported_file: "{{ {inventory_hostname: lookup('ansible.builtin.file', tenable_export_result.file, rstrip=false)} }}"
      when: not ansible_check_mode
