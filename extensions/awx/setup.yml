---
# Creates what configuration.yml defines, and keeps what people have since set in AWX. See docs/awx.md.
- name: Set up AWX for accessops.tenable
  # A limit could skip this play, and the run would still succeed.
  hosts: "{{ undef('The set-up runs on localhost. Leave out --limit.') if ansible_limit is defined else 'localhost' }}"
  connection: local
  gather_facts: false
  vars_files:
    - configuration.yml
  vars:
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
    ansible_pipelining: true
    _organization: "{{ controller_inventories[0].organization }}"
    _ours: {organization__name: "{{ _organization }}", name__startswith: Tenable, page_size: 200}
    _type: "{{ controller_credential_types[0] }}"
    # AWX refuses to change the fields of a type that a credential uses.
    _is_frozen: "{{ _keys | length > 0 and _types[0].inputs != _type.inputs }}"
  tasks:
    - name: Check the settings, and read what AWX has
      ansible.builtin.import_tasks: setup/read.yml

    - name: Set up what the templates refer to
      ansible.builtin.import_tasks: setup/resources.yml

    - name: End a preview that lacks what the templates refer to
      when:
        - ansible_check_mode
        - _credential.id is not defined or _inventory.id is not defined or not _environments
          or controller_projects | map(attribute='name') | difference(_projects | map(attribute='name')) | length > 0
      block:
        - name: Say what is not shown
          ansible.builtin.debug:
            msg: A real run goes on to the templates and workflows. They cannot be previewed until the above exists.

        - name: End the preview
          ansible.builtin.meta: end_play

    - name: Set up the templates and workflows
      ansible.builtin.import_tasks: setup/templates.yml

    - name: Set up the steps of each workflow
      ansible.builtin.include_tasks: setup/nodes.yml
      loop: "{{ _saved_workflows.results | selectattr('id', 'defined') | list }}"
      loop_control:
        loop_var: _workflow
        label: "{{ _workflow.item.name }}"

    - name: Let the approvers approve, and read the jobs that they judge
      awx.awx.role:
        teams: "{{ item.teams }}"
        role: "{{ item.role }}"
        workflows: "{{ item.workflows | default(omit) }}"
        job_templates: "{{ item.job_templates | default(omit) }}"
        lookup_organization: "{{ item.lookup_organization }}"
      loop: "{{ controller_roles | selectattr('teams') | list }}"
      loop_control:
        label: "{{ item.role }}"

    - name: Say what AWX leaves to you
      ansible.builtin.debug:
        msg: "{{ [_fields] * (1 if _is_frozen else 0) + [_branch] }}"
      vars:
        _fields: >-
          The credential type keeps its fields, because AWX lets nobody change a type that is in use. To name the
          tenant, give its host the variable tenable_tenant. Or delete the type's credentials, run this playbook again
          and enter the keys anew.
        _branch: >-
          When a plan has something to approve, the step "end if the plan is empty" shows as failed, because AWX can
          branch only on a failure. Attach failure notifications to the workflows, not to that step.
