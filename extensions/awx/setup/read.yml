---
# Without it, the modules would send the token to whatever listens on this machine.
- name: Refuse to guess the address of AWX
  ansible.builtin.fail:
    msg: Set CONTROLLER_HOST to the address of AWX, and CONTROLLER_OAUTH_TOKEN to a system administrator's token.
  when: not lookup('ansible.builtin.env', 'CONTROLLER_HOST')

- name: Read what AWX has
  ansible.builtin.set_fact:
    _organizations: "{{ query('awx.awx.controller_api', 'organizations', query_params={'name': _organization}) }}"
    _types: "{{ query('awx.awx.controller_api', 'credential_types', query_params=_type_name) }}"
    _environments: "{{ query('awx.awx.controller_api', 'execution_environments', query_params=_environment_name) }}"
    _projects: "{{ query('awx.awx.controller_api', 'projects', query_params=_ours) }}"
    _templates: "{{ query('awx.awx.controller_api', 'job_templates', query_params=_ours) }}"
    _workflows: "{{ query('awx.awx.controller_api', 'workflow_job_templates', query_params=_ours) }}"
  vars:
    _type_name: {name: "{{ controller_credential_types[0].name }}"}
    _environment_name: {name: "{{ controller_execution_environments[0].name }}"}

- name: Read which credentials hold Tenable keys
  ansible.builtin.set_fact:
    _keys: "{{ _found | map(attribute='id') | list }}"
    _is_described: "{{ _found | selectattr('name', '==', controller_credentials[0].name) | selectattr('description') | list | length > 0 }}"
  vars:
    _found: "{{ query('awx.awx.controller_api', _types[0].related.credentials, return_all=true) if _types else [] }}"

- name: Refuse to start without what the set-up needs
  ansible.builtin.fail:
    msg: "{{ _problems | select | join(' ') }} Nothing was changed."
  vars:
    _has_repository: "{{ controller_projects[0].scm_url or controller_projects[0].name in _projects | map(attribute='name') }}"
    _problems:
      - "{{ '' if _organizations else 'AWX has no organization ' ~ _organization ~ '. Check tenable_awx_organization.' }}"
      - "{{ '' if _has_repository else 'Give the repository as tenable_awx_scm_url.' }}"
      - "{{ '' if _environments or controller_execution_environments[0].image else 'Give the image as tenable_awx_image.' }}"
  when: _problems | select | list | length > 0

- name: Refuse a team of approvers that does not exist
  ansible.builtin.fail:
    msg: The organization {{ _organization }} has no team {{ item }}. Create it first. Nothing was changed.
  loop: "{{ controller_roles[0].teams }}"
  when: not query('awx.awx.controller_api', 'teams', query_params=dict(name=item, organization=_organizations[0].id))
