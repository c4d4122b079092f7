---
# The steps of vault.yml for one account. Its keys are stored before the next account is touched.
- name: Test the keys, and replace them if they are old or dead, for {{ username }}
  accessops.tenable.tenable_user_api_key:
    access_key: "{{ records[actor].access_key }}"
    secret_key: "{{ records[actor].secret_key }}"
    username: "{{ username }}"
    saved: "{{ records[username] | default({}) }}"
    max_age_days: "{{ max_age_days }}"
    force: "{{ username == force_for }}"
  register: rotation

- name: Store the new keys of {{ username }}
  community.hashi_vault.vault_kv2_write:
    engine_mount_point: "{{ vault_mount }}"
    path: tenable/{{ username }}
    data: "{{ rotation.key_record }}"
  when: rotation.key_record is defined
  no_log: true

- name: Use the new keys from here on, for {{ username }}
  ansible.builtin.set_fact:
    records: "{{ records | combine({username: rotation.key_record}) }}"
  when: rotation.key_record is defined
  no_log: true
