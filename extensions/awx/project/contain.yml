---
- name: Contain stolen Tenable accounts
  import_playbook: accessops.tenable.contain
