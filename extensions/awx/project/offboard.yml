---
- name: Offboard people from Tenable
  import_playbook: accessops.tenable.offboard
