---
- name: Refuse to run without the first job's artifact
  ansible.builtin.fail:
    msg: No {{ _kind }} reached this job for {{ inventory_hostname }}, so nothing was changed. Launch the workflow instead.
  when: _report is not mapping or inventory_hostname not in _report

- name: Refuse to leave out an approved tenant
  ansible.builtin.fail:
    msg: >-
      The {{ _kind }} also covers {{ _missing | join(', ') }}, which is no longer an enabled host of the inventory, so
      nothing was changed. Launch the workflow again.
  vars:
    _missing: "{{ _report | list | difference(ansible_play_hosts_all) }}"
  when: _missing | length > 0
