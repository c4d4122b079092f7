---
# Keeps Tenable API keys in HashiCorp Vault's KV version 2 engine, and replaces them as they age. Run it daily, one run
# at a time. It needs community.hashi_vault, hvac, VAULT_ADDR and VAULT_TOKEN.
#
# The two Administrator service accounts replace each other's keys, so one pair in Vault always works, wherever a run
# fails. To begin, store the keys of either one:
#
#   vault kv put -mount=secret tenable/svc-keys-a@example.com @keys.json   # {"access_key": "...", "secret_key": "..."}
#
# If the run refuses to replace keys that were in use, and those are lost: -e force_for=USERNAME
- name: Keep Tenable API keys in Vault
  hosts: localhost
  gather_facts: false
  vars:
    administrators: [svc-keys-a@example.com, svc-keys-b@example.com]
    service_accounts: [svc-tickets@example.com]
    vault_mount: secret
    max_age_days: 90
    force_for: ""
  tasks:
    # Only a missing secret may pass for "no keys yet".
    - name: Read the keys from Vault
      community.hashi_vault.vault_kv2_get:
        engine_mount_point: "{{ vault_mount }}"
        path: tenable/{{ item }}
      loop: "{{ administrators + service_accounts }}"
      register: read
      failed_when: read is failed and 'Invalid or missing path' not in read.msg | default('')
      no_log: true

    - name: Index them by username
      ansible.builtin.set_fact:
        records: "{{ dict(read.results | selectattr('secret', 'defined') | map(attribute='item') | zip(secrets)) }}"
      vars:
        secrets: "{{ read.results | selectattr('secret', 'defined') | map(attribute='secret') }}"
      no_log: true

    - name: Try the administrators' keys
      accessops.tenable.tenable_user_info:
        current: true
        access_key: "{{ records[item].access_key }}"
        secret_key: "{{ records[item].secret_key }}"
      loop: "{{ administrators | select('in', records) }}"
      register: tried
      failed_when: tried is failed and tried.status | default(0) != 401

    - name: Check that one pair works
      ansible.builtin.assert:
        that: tried.results | selectattr('users', 'defined') | list | length > 0
        fail_msg: Vault holds no working keys of {{ administrators | join(' or ') }}. Generate some, and store them.

    # An account is always renewed by the same one, which is how a rerun knows its own unfinished work.
    - name: Renew each account's keys, starting with the keys that work
      ansible.builtin.include_tasks: vault-account.yml
      vars:
        first: "{{ (tried.results | selectattr('users', 'defined') | first).item }}"
        second: "{{ administrators | reject('eq', first) | first }}"
        actor: "{{ administrators | reject('eq', username) | first }}"
      loop: "{{ [second, first] + service_accounts }}"
      loop_control:
        loop_var: username
