---
# Keeps an account's Tenable API keys in an AWX credential, and replaces them as they age. It needs awx.awx.
#
# AWX never gives a secret back, except to a job. So the record is kept in a second credential too, of this type:
#
#   Inputs:    {fields: [{id: record, type: string, label: Record, secret: true}]}
#   Injectors: {env: {SAVED_KEY_RECORD: "{{ record }}"}}
#
# Give the job template that credential, empty at first, one for AWX itself, and the Tenable credential of ANOTHER
# Administrator. For the automation's own keys, make two templates whose accounts replace each other's keys.
#
# If the run refuses to replace keys that were in use, as a first run does, launch it once with force_for: USERNAME.
- name: Keep Tenable API keys in an AWX credential
  hosts: localhost
  gather_facts: false
  vars:
    username: svc-keys-b@example.com
    credential: Tenable B
    record_credential: Tenable B record
    max_age_days: 90
    force_for: ""
  tasks:
    - name: Find both credentials before any key is replaced
      ansible.builtin.set_fact:
        target: "{{ lookup('awx.awx.controller_api', 'credentials', query_params={'name': credential}, expect_one=true) }}"
        record: "{{ lookup('awx.awx.controller_api', 'credentials', query_params={'name': record_credential}, expect_one=true) }}"
      no_log: true

    - name: Test the keys, and replace them if they are old or dead
      accessops.tenable.tenable_user_api_key:
        username: "{{ username }}"
        saved: "{{ lookup('ansible.builtin.env', 'SAVED_KEY_RECORD') }}"
        max_age_days: "{{ max_age_days }}"
        force: "{{ username == force_for }}"
      register: rotation

    # AWX replaces all of a credential's inputs, so the others are sent back as they were read.
    - name: Store the new keys
      awx.awx.credential:
        name: "{{ target.id }}"
        credential_type: "{{ target.credential_type }}"
        inputs: "{{ target.inputs | combine({'access_key': new.access_key, 'secret_key': new.secret_key}) }}"
      vars:
        new: "{{ rotation.key_record }}"
      when: rotation.key_record is defined
      no_log: true

    # This comes last, so that after any failure the next run finds dead keys, and starts again.
    - name: Store the record
      awx.awx.credential:
        name: "{{ record.id }}"
        credential_type: "{{ record.credential_type }}"
        inputs:
          record: "{{ rotation.key_record | to_json }}"
      when: rotation.key_record is defined
      no_log: true
