---
- name: Save the credential type
  awx.awx.credential_type:
    name: "{{ _type.name }}"
    description: "{{ _type.description }}"
    kind: "{{ _type.kind }}"
    inputs: "{{ omit if _is_frozen else _type.inputs }}"
    injectors: "{{ omit if _is_frozen else _type.injectors }}"

- name: Save the credential, and leave its keys alone
  awx.awx.credential:
    name: "{{ controller_credentials[0].name }}"
    organization: "{{ _organization }}"
    credential_type: "{{ controller_credentials[0].credential_type }}"
    description: "{{ omit if _is_described else controller_credentials[0].description }}"
  register: _credential
  when: _types | length > 0 or not ansible_check_mode

- name: Save the execution environment
  awx.awx.execution_environment:
    name: "{{ controller_execution_environments[0].name }}"
    image: "{{ controller_execution_environments[0].image or _environments[0].image }}"
    # The module would reset it.
    pull: "{{ _environments[0].pull | default(omit, true) }}"
  when: controller_execution_environments[0].image | length > 0

- name: Save the projects
  ansible.builtin.include_tasks: project.yml
  loop: "{{ controller_projects }}"
  loop_control:
    label: "{{ item.name }}"

- name: Save the inventory
  awx.awx.inventory:
    name: "{{ controller_inventories[0].name }}"
    description: "{{ controller_inventories[0].description }}"
    organization: "{{ _organization }}"
  register: _inventory

# A host that someone removed must not come back, because every job would act on its tenant.
- name: Give an empty inventory its host
  awx.awx.host:
    name: "{{ controller_hosts[0].name }}"
    inventory: "{{ _inventory.id }}"
    variables: "{{ controller_hosts[0].variables }}"
  when: _inventory.id is defined and not query('awx.awx.controller_api', 'hosts', query_params=dict(inventory=_inventory.id))
