---
- name: Keep Tenable in sync with a roster
  import_playbook: accessops.tenable.sync
