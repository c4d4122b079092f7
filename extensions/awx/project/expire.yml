---
- name: End the loans of Tenable roles that are due
  import_playbook: accessops.tenable.expire
