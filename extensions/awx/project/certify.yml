---
- name: Apply and certify the decisions of a review
  import_playbook: accessops.tenable.certify
