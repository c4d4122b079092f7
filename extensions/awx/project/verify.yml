---
- name: Check the Tenable keys
  import_playbook: accessops.tenable.verify
