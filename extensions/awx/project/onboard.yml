---
- name: Onboard people to Tenable
  import_playbook: accessops.tenable.onboard
