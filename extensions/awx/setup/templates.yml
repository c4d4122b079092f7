---
- name: Read the surveys
  ansible.builtin.set_fact:
    _surveys: "{{ _surveys | default({}) | combine({item.name: _survey}) }}"
  loop: "{{ (controller_templates + controller_workflows) | selectattr('survey_spec', 'defined') | list }}"
  loop_control:
    label: "{{ item.name }}"
  vars:
    _old: "{{ (_templates + _workflows) | selectattr('name', '==', item.name) | list }}"
    _survey: "{{ query('awx.awx.controller_api', _old[0].related.survey_spec)[0] if _old else {} }}"

- name: Save the templates
  vars:
    # What exists keeps its settings, apart from those that decide what it runs.
    _old: "{{ (_templates + _workflows) | selectattr('name', '==', item.name) | first | default({}) }}"
    _new: "{{ {} if _old else item }}"
    # A survey keeps its questions as they are. It is offered a new one once, so that a removed one stays away.
    _survey: "{{ _surveys[item.name] | default({}) }}"
    _asked: "{{ _survey.spec | default([]) }}"
    _release: "{{ _survey.description | default('') | regex_search('(?<=accessops.tenable )[0-9.]+') or '1.0' }}"
    _newer: "{{ tenable_awx_new_questions | dict2items | selectattr('value', 'version', _release, '>') | map(attribute='key') | list }}"
    _offered: "{{ _newer | difference(_asked | map(attribute='variable') | list) }}"
    _added: "{{ item.survey_spec.spec | selectattr('variable', 'in', _offered) | list }}"
    _needs_survey: "{{ 'survey_spec' in item and (_asked | length == 0 or _added | length > 0) }}"
    _merged: "{{ dict(item.survey_spec, spec=_asked + _added) if _asked else item.survey_spec }}"
  block:
    - name: Save the job templates
      awx.awx.job_template:
        name: "{{ item.name }}"
        organization: "{{ _organization }}"
        project: "{{ item.project }}"
        playbook: "{{ item.playbook }}"
        job_type: "{{ _job_type }}"
        description: "{{ _new.description | default(omit) }}"
        inventory: "{{ omit if _old else _inventory.id }}"
        execution_environment: "{{ _new.execution_environment | default(omit) }}"
        extra_vars: "{{ _new.extra_vars | default(omit) }}"
        ask_job_type_on_launch: "{{ _new.ask_job_type_on_launch | default(omit) }}"
        allow_simultaneous: "{{ _new.allow_simultaneous | default(omit) }}"
        survey_enabled: "{{ _new.survey_enabled | default(omit) }}"
        survey_spec: "{{ _merged if _needs_survey else omit }}"
        credentials: "{{ [_attached, _credential.id] | flatten if _lacks_keys else omit }}"
      vars:
        _attached: "{{ _old.summary_fields.credentials | default([]) | map(attribute='id') | list }}"
        _lacks_keys: "{{ item.credentials | length > 0 and _attached | intersect(_keys) | length == 0 }}"
        _job_type: "{{ _old.job_type if _old and 'survey_spec' in item else item.job_type }}"
      when: >-
        not _old or _needs_survey or _lacks_keys
        or [_old.summary_fields.project.name | default(''), _old.playbook, _old.job_type] != [item.project, item.playbook, _job_type]
      loop: "{{ controller_templates }}"
      loop_control:
        label: "{{ item.name }}"

    - name: Save the workflows
      awx.awx.workflow_job_template:
        name: "{{ item.name }}"
        organization: "{{ _organization }}"
        # A release only adds to a description, so one that somebody rewrote can be told apart.
        description: "{{ item.description if item.description.startswith(_old.description | default('')) else omit }}"
        allow_simultaneous: "{{ _new.allow_simultaneous | default(omit) }}"
        survey_enabled: "{{ _new.survey_enabled | default(omit) }}"
        survey_spec: "{{ _merged if _needs_survey else omit }}"
      loop: "{{ controller_workflows }}"
      loop_control:
        label: "{{ item.name }}"
      register: _saved_workflows

# Only for a template that has none, so that one which was retimed or switched off stays so.
- name: Schedule the templates that must run by themselves
  awx.awx.schedule:
    name: "{{ item.name }}"
    description: "{{ item.description }}"
    organization: "{{ _organization }}"
    unified_job_template: "{{ item.unified_job_template }}"
    rrule: "{{ item.rrule }}"
  vars:
    _old: "{{ _templates | selectattr('name', '==', item.unified_job_template) | list }}"
  when: not query('awx.awx.controller_api', _old[0].related.schedules) if _old else not ansible_check_mode
  loop: "{{ controller_schedules }}"
  loop_control:
    label: "{{ item.name }}"
