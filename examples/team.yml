---
# Sets up a team from nothing. Put TENABLE_ACCESS_KEY and TENABLE_SECRET_KEY in the environment, and try it with
#   ansible-playbook examples/team.yml --check --diff
- name: Set up the cloud security team
  hosts: localhost
  connection: local
  gather_facts: false
  vars:
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
    team_name: Cloud Security
    team_role: Cloud Security Analyst
    team_analysts:
      - username: mira.kovac@example.com
        name: Mira Kovac
      - username: theo.laurent@example.com
        name: Theo Laurent
    team_service_account: svc-cloud-export@example.com
    team_key_file: "{{ '.' | realpath }}/tenable-keys/svc-cloud-export.json"
  tasks:
    - name: Define what the team may do
      accessops.tenable.tenable_role:
        name: "{{ team_role }}"
        description: Runs scans, reads findings and writes reports.
        privileges:
          - TIO_BACKEND.ASSET.READ
          - TIO_BACKEND.VULNERABILITY.READ
          - TIO_BACKEND.SCAN.MANAGE
          - TIO_BACKEND.REPORT.MANAGE

    - name: Create the team's group
      accessops.tenable.tenable_group:
        name: "{{ team_name }}"

    # A new tenant has no tags to name, and already lets everyone view and scan all assets.
    # Once it has tags, replace all_tags with a list such as tags: ["Environment:Cloud"].
    - name: Let the group filter and scan by tag
      accessops.tenable.tenable_permission:
        name: "Tags for {{ team_name }}"
        actions: [CanUse]
        all_tags: true
        groups: ["{{ team_name }}"]

    - name: Create the analysts, who log in through single sign-on
      accessops.tenable.tenable_user:
        username: "{{ item.username }}"
        name: "{{ item.name }}"
        role: "{{ team_role }}"
        groups: ["{{ team_name }}"]
        api_permitted: false
        password_permitted: false
        saml_permitted: true
      loop: "{{ team_analysts }}"

    - name: Create the service account, which can only use the API
      accessops.tenable.tenable_user:
        username: "{{ team_service_account }}"
        name: "{{ team_name }} export"
        role: basic
        groups: ["{{ team_name }}"]
        api_permitted: true
        password_permitted: false
        saml_permitted: false

    - name: Give it keys, and replace them every 90 days
      accessops.tenable.tenable_user_api_key:
        username: "{{ team_service_account }}"
        dest: "{{ team_key_file }}"
        max_age_days: 90
