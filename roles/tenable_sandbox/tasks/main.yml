---
- name: Start or stop the sandbox
  ansible.builtin.command:
    argv: "{{ _tenable_sandbox_command + (['--check'] if ansible_check_mode else []) }}"
    chdir: "{{ role_path }}/../../extensions"
    expand_argument_vars: false
  vars:
    _tenable_sandbox_command:
      - "{{ ansible_playbook_python }}"
      - -Bm
      - sandbox
      - --folder={{ '.' | realpath }}
      - --state={{ tenable_sandbox_state }}
      - --from={{ tenable_sandbox_from }}
      - --minutes={{ tenable_sandbox_minutes }}
  delegate_to: localhost
  become: false
  check_mode: false
  register: _tenable_sandbox_run
  changed_when: _tenable_sandbox_run.rc == 0 and (_tenable_sandbox_run.stdout | from_json).result.changed
  failed_when: false
  # It prints the sandbox's keys.
  no_log: true

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_sandbox_result: >-
      {{ (_tenable_sandbox_failure if _tenable_sandbox_run.rc else (_tenable_sandbox_run.stdout | from_json).result)
         | accessops.tenable.role_result }}
  vars:
    _tenable_sandbox_failure:
      failed: true
      changed: false
      msg: "{{ _tenable_sandbox_run.stderr | default(_tenable_sandbox_run.msg, true) }}"
      summary_text: [Nothing was changed.]

- name: Publish the report
  ansible.builtin.set_stats:
    data:
      tenable_sandbox_report: "{{ {inventory_hostname: tenable_sandbox_result} }}"

# Facts outrank the inventory and the environment, either of which may hold a real tenant's keys.
- name: Point the rest of the playbook at the sandbox # noqa: var-naming[no-role-prefix]
  ansible.builtin.set_fact:
    tenable_url: "{{ _tenable_sandbox_environment.TENABLE_URL }}"
    tenable_access_key: "{{ _tenable_sandbox_environment.TENABLE_ACCESS_KEY }}"
    tenable_secret_key: "{{ _tenable_sandbox_environment.TENABLE_SECRET_KEY }}"
    tenable_tenant: "{{ _tenable_sandbox_environment.TENABLE_TENANT }}"
    tenable_state_dir: "{{ _tenable_sandbox_environment.TENABLE_STATE_DIR }}"
    tenable_rate_limit: "{{ _tenable_sandbox_environment.TENABLE_RATE_LIMIT }}"
  vars:
    _tenable_sandbox_environment: "{{ (_tenable_sandbox_run.stdout | from_json).environment }}"
  when: tenable_sandbox_result is not failed and tenable_sandbox_result.running
  no_log: true

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_sandbox_result
