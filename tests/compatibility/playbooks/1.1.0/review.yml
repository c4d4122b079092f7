---
- name: Review who has access to Tenable
  import_playbook: accessops.tenable.review

- name: Keep the list of users when the job's disk is gone
  hosts: "{{ tenable_hosts | default('localhost', true) }}"
  gather_facts: false
  tasks:
    - name: Publish users.csv
      ansible.builtin.set_stats:
        data:
          tenable_review_csv: "{{ {inventory_hostname: lookup('ansible.builtin.file', tenable_review_result.files.csv)} }}"
      when: not ansible_check_mode
