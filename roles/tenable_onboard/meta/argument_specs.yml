---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Onboard people to Tenable
    version_added: 1.0.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Creates each user with a role, groups and a temporary password. A rerun finishes what was cut off, and never
        resets a password, changes a role or enables an account.
      - >-
        Sets C(tenable_onboard_result), and publishes it by host in the artifact C(tenable_onboard_report).
    options:
      tenable_onboard_users:
        description:
          - >-
            The usernames to onboard. A list, or text with one on each line or between commas or semicolons. An entry
            may also be a dictionary with the user options of M(accessops.tenable.tenable_user).
          - "Type: list of str or dict."
        type: raw
        required: true
      tenable_onboard_role:
        description:
          - >-
            The role of people whose entries name none.
          - "Type: str or int."
        type: raw
        default: standard
      tenable_onboard_groups:
        description: Groups for everyone, beside those in their entries.
        type: raw
        default: []
      tenable_onboard_sso_only:
        description: Turn password login off and SAML on. No password is set or written.
        type: raw
        default: false
      tenable_onboard_mfa_required:
        description: Whether people must enrol a second factor. Left alone unless given.
        type: raw
      tenable_onboard_password:
        description: >-
          A temporary password for people whose entries have none. Without it, each gets a generated one.
        type: raw
      tenable_onboard_password_dir:
        description: >-
          Where generated passwords go, in files of mode 0600. On AWX it must be the absolute path of a folder that
          exists, on a volume that outlasts the job.
        type: raw
        default: tenable-passwords
      tenable_onboard_max_new_administrators:
        description: >-
          Refuse to make more administrators than this. There is no limit unless given.
        type: raw
        version_added: 1.2.0
    examples: |
      - name: Onboard a new analyst
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_onboard
            vars:
              tenable_onboard_users: ada.lovelace@example.com
              tenable_onboard_groups: [SOC Analysts]
