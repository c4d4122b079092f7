---
- name: Change the role of Tenable users
  import_playbook: accessops.tenable.elevate
