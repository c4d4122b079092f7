---
# Whoever launches a job types this path, and the job's disk also holds its credentials and variables.
- name: Refuse a file outside the project
  ansible.builtin.fail:
    msg: >-
      {{ _path }} is outside the project, so nothing was changed. Give a path from the top of the repository, or add
      its folder to the inventory variable tenable_awx_input_dirs.
  loop: "{{ [_answer] | flatten | map('string') | map('trim') | select | list }}"
  loop_control:
    loop_var: _path
  vars:
    _folders: "{{ [playbook_dir, tenable_awx_input_dirs | default([])] | flatten | select | map('realpath') | list }}"
    _file: "{{ [playbook_dir, _path | expanduser] | path_join | realpath }}"
    _inside: "^({{ _folders | map('regex_escape') | join('|') }})/"
  # A path is also tried from other folders, where ".." leads elsewhere.
  when: "'..' in _path.split('/') or _file is not match(_inside)"
