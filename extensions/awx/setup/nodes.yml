---
- name: Read the steps of {{ _workflow.item.name }}
  ansible.builtin.set_fact:
    _nodes: "{{ query('awx.awx.controller_api', 'workflow_job_template_nodes', query_params=_filter) }}"
  vars:
    _filter: {workflow_job_template: "{{ _workflow.id }}", page_size: 200}

- name: Lay out the workflow
  vars:
    _wanted: "{{ _workflow.item.simplified_workflow_nodes }}"
    # Our links would lead around a step that someone has put in, such as a second approval.
    _foreign: "{{ _nodes | map(attribute='identifier') | difference(_wanted | map(attribute='identifier') | list) }}"
    _finished: "{{ _nodes | selectattr('unified_job_template') | map(attribute='identifier') | list }}"
  block:
    - name: Say that the steps are left alone
      ansible.builtin.debug:
        msg: "{{ _workflow.item.name }} has steps of your own, so its steps and links are left as they are."
      when: _foreign | length > 0

    # Saving an approval step anew would reset its time limit.
    - name: Add the steps that are missing
      awx.awx.workflow_job_template_node:
        workflow_job_template: "{{ _workflow.id }}"
        identifier: "{{ item.identifier }}"
        unified_job_template: "{{ item.unified_job_template | default(omit) }}"
        lookup_organization: "{{ item.lookup_organization | default(omit) }}"
        approval_node: "{{ item.approval_node | default(omit) }}"
      loop: "{{ [] if _foreign else _wanted | rejectattr('identifier', 'in', _finished) | list }}"
      loop_control:
        label: "{{ item.identifier }}"
      register: _added_nodes

    - name: Point an approval of an earlier release at the task that lists the plan
      awx.awx.workflow_job_template_node:
        workflow_job_template: "{{ _workflow.id }}"
        identifier: "{{ item.identifier }}"
        approval_node: "{{ dict(item.approval_node, name=_approval.name, timeout=_approval.timeout) }}"
      loop: "{{ _wanted | selectattr('approval_node', 'defined') | selectattr('identifier', 'in', _finished) | list }}"
      loop_control:
        label: "{{ item.identifier }}"
      vars:
        _node: "{{ _nodes | selectattr('identifier', '==', item.identifier) | first }}"
        _approval: "{{ query('awx.awx.controller_api', _node.related.unified_job_template)[0] }}"
      when: "'Show the plan' in _approval.description"

    - name: Link the steps
      awx.awx.workflow_job_template_node:
        workflow_job_template: "{{ _workflow.id }}"
        identifier: "{{ item.identifier }}"
        success_nodes: "{{ item.success_nodes | default(omit) }}"
        failure_nodes: "{{ item.failure_nodes | default(omit) }}"
      loop: "{{ [] if _foreign else _wanted }}"
      loop_control:
        label: "{{ item.identifier }}"
      vars:
        _node: "{{ _nodes | selectattr('identifier', '==', item.identifier) | first | default({}) }}"
        _linked:
          - "{{ _nodes | selectattr('id', 'in', _node.success_nodes | default([])) | map(attribute='identifier') | list }}"
          - "{{ _nodes | selectattr('id', 'in', _node.failure_nodes | default([])) | map(attribute='identifier') | list }}"
      when:
        - item.success_nodes is defined or item.failure_nodes is defined
        - _linked != [item.success_nodes | default([]), item.failure_nodes | default([])]
        - not (ansible_check_mode and _added_nodes is changed)
