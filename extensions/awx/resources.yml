---
# Generated from configuration.yml, for a first set-up with: awx import -f yaml < resources.yml
# Do not import it again: that empties the credential, fails pending approvals, and resets what was changed in AWX.
# setup.yml can be run again safely. docs/awx.md has the steps before and after.

# Set these three. The importer reads only the sections that it knows, so this one serves as anchors.
site:
  organization: &organization {type: organization, name: Default}
  # A repository that holds the files of the folder "project", and your rosters.
  scm_url: &scm_url https://git.example.com/security/tenable-access.git
  # The image built from execution-environment.yml.
  image: &image registry.example.com/accessops-tenable:1.2.0

credential_types:
  - natural_key: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
    name: Tenable Vulnerability Management
    description: 'The API keys of a Tenable Administrator. If there is no field Tenant, give the inventory''s host the variable tenable_tenant instead:
      AWX adds no field to a credential type that is in use.'
    kind: cloud
    inputs:
      fields:
        - id: url
          type: string
          label: URL
          default: https://cloud.tenable.com
        - id: access_key
          type: string
          label: Access key
          secret: true
        - id: secret_key
          type: string
          label: Secret key
          secret: true
        - id: tenant
          type: string
          label: Tenant
          help_text: The tenant's UUID, which the playbook verify prints. Keys of another tenant then change nothing.
        - id: state_dir
          type: string
          label: State folder
          help_text: An absolute path on a volume that outlasts the job.
        - id: ca_certificates
          type: string
          label: CA certificates
          multiline: true
          help_text: In PEM, for a proxy that inspects TLS.
        - id: rate_limit
          type: string
          label: Requests a minute
          help_text: 200 unless given.
        - id: timeout
          type: string
          label: Seconds to wait for a reply
          help_text: 30 unless given.
        - id: max_wait
          type: string
          label: Seconds to retry a request
          help_text: 300 unless given.
      required:
        - url
        - access_key
        - secret_key
    injectors:
      file:
        template: '{{ ca_certificates }}'
      env:
        TENABLE_URL: '{{ url }}'
        TENABLE_ACCESS_KEY: '{{ access_key }}'
        TENABLE_SECRET_KEY: '{{ secret_key }}'
        TENABLE_TENANT: '{{ tenant }}'
        TENABLE_STATE_DIR: '{{ state_dir }}'
        TENABLE_CA_PATH: '{% if ca_certificates %}{{ tower.filename }}{% endif %}'
        TENABLE_RATE_LIMIT: '{{ rate_limit }}'
        TENABLE_TIMEOUT: '{{ timeout }}'
        TENABLE_MAX_WAIT: '{{ max_wait }}'
credentials:
  - natural_key:
      type: credential
      name: Tenable
      organization: *organization
      credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
    name: Tenable
    organization: *organization
    description: 'The API keys of a Tenable Administrator. If there is no field Tenant, give the inventory''s host the variable tenable_tenant instead:
      AWX adds no field to a credential type that is in use.'
    credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
execution_environments:
  - natural_key: {type: execution_environment, name: Tenable}
    name: Tenable
    image: *image
projects:
  - natural_key: {type: project, name: Tenable, organization: *organization}
    name: Tenable
    organization: *organization
    scm_type: git
    scm_url: *scm_url
    description: For the jobs that read a roster or a tenant file, which must not be yesterday's.
    scm_update_on_launch: true
  - natural_key: {type: project, name: Tenable playbooks, organization: *organization}
    name: Tenable playbooks
    organization: *organization
    scm_type: git
    scm_url: *scm_url
    description: For the jobs that must start while the git server is down.
    scm_update_on_launch: false
inventory:
  - natural_key: {type: inventory, name: Tenable, organization: *organization}
    name: Tenable
    description: Each host is a tenant.
    organization: *organization
    related:
      hosts:
        - natural_key: {type: host, name: localhost, inventory: {type: inventory, name: Tenable, organization: *organization}}
          name: localhost
          inventory: {type: inventory, name: Tenable, organization: *organization}
          variables: 'ansible_connection: local'
job_templates:
  - natural_key: {type: job_template, name: Tenable verify, organization: *organization}
    name: Tenable verify
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Check that the keys are ready for use, and print the tenant's UUID. It changes nothing.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: verify.yml
    job_type: run
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable onboard, organization: *organization}
    name: Tenable onboard
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Create accounts.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: onboard.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Onboard
        spec:
          - type: textarea
            required: true
            default: ''
            min: 0
            max: 100000
            variable: tenable_onboard_users
            question_name: New users
            question_description: One username on each line.
          - type: multiplechoice
            required: true
            choices:
              - read_only
              - basic
              - scan_operator
              - standard
              - scan_manager
              - administrator
            variable: tenable_onboard_role
            question_name: Role
            default: standard
          - type: textarea
            required: false
            default: ''
            min: 0
            max: 100000
            variable: tenable_onboard_groups
            question_name: Groups
            question_description: One group on each line.
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_onboard_sso_only
            question_name: Single sign-on only
            question_description: Such an account needs no password.
          - variable: tenable_onboard_password
            question_name: Temporary password
            question_description: For everyone on the list, to change at first login. At least 12 characters, with both cases, a digit and a symbol.
            type: password
            required: false
            default: ''
            min: 0
            max: 1024
          - variable: tenable_onboard_mfa_required
            question_name: Require a second factor
            question_description: Left alone without an answer.
            type: multiplechoice
            required: false
            default: ''
            choices:
              - 'true'
              - 'false'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable offboard, organization: *organization}
    name: Tenable offboard
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Disable and audit accounts, and delete them if asked. Nobody approves.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: offboard.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Offboard
        spec:
          - type: textarea
            required: true
            default: ''
            min: 0
            max: 100000
            variable: tenable_offboard_users
            question_name: Leavers
            question_description: One username on each line.
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_offboard_delete
            question_name: Delete the accounts
            question_description: Deletion is permanent.
          - type: text
            min: 0
            max: 1024
            variable: tenable_offboard_successor
            question_name: Successor
            question_description: The username that takes over what the leavers own, at a handover or a deletion.
            required: false
            default: ''
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_offboard_hand_over
            question_name: Hand over the scans now
            question_description: The successor gets the leavers' scans before the disable, which would stop their schedules.
          - type: integer
            required: false
            max: 36500
            variable: tenable_offboard_grace_days
            question_name: Days between disabling and deleting
            question_description: Launch again once they have passed.
            default: 30
            min: 0
          - variable: tenable_offboard_waive
            question_name: Risks to accept when deleting
            question_description: Losing what nobody takes over, losing web application scans, an incomplete audit, scans that a handover left behind, or
              a change in what a scan of tags covers.
            type: multiselect
            required: false
            default: ''
            choices:
              - no_successor
              - web_app_scans
              - unreadable
              - unmoved_scans
              - tag_targets
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_offboard_missing_ok
            question_name: Accept people who have no account
            question_description: With true, a mistyped name no longer fails the job.
          - type: text
            min: 0
            max: 1024
            variable: tenable_offboard_max_removals
            question_name: Most accounts to disable or delete
            question_description: A count or a percentage. A longer list changes nothing.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable elevate, organization: *organization}
    name: Tenable elevate
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Give accounts a higher or lower role.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: elevate.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Elevate
        spec:
          - type: textarea
            required: true
            default: ''
            min: 0
            max: 100000
            variable: tenable_elevate_users
            question_name: Users
            question_description: One username on each line.
          - type: multiplechoice
            required: true
            choices:
              - read_only
              - basic
              - scan_operator
              - standard
              - scan_manager
              - administrator
            variable: tenable_elevate_role
            question_name: New role
            default: ''
          - type: text
            min: 0
            max: 1024
            variable: tenable_elevate_duration
            question_name: For how long
            question_description: Such as 30m, 4h or 2d. Without an answer, the role is given for good.
            required: false
            default: ''
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable expire, organization: *organization}
    name: Tenable expire
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: End the loans of roles that are due.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: expire.yml
    job_type: run
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable contain, organization: *organization}
    name: Tenable contain
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Shut every way into stolen accounts, and report what they did.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: contain.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Contain
        spec:
          - type: textarea
            required: true
            default: ''
            min: 0
            max: 100000
            variable: tenable_contain_users
            question_name: Stolen accounts
            question_description: One username or UUID on each line.
          - type: integer
            required: false
            max: 36500
            variable: tenable_contain_days
            question_name: Days of activity to report
            default: 30
            min: 1
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable sync, organization: *organization}
    name: Tenable sync
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Make the accounts match a roster. Nobody approves.
    project: {type: project, name: Tenable, organization: *organization}
    playbook: sync.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Sync
        spec:
          - type: text
            min: 0
            max: 1024
            variable: tenable_sync_roster
            question_name: Roster
            question_description: The path of a roster file in the project.
            required: true
            default: roster.csv
          - variable: tenable_sync_groups_mode
            question_name: Group memberships
            question_description: With exact, people also leave the groups that the roster does not give them.
            type: multiplechoice
            required: false
            default: add
            choices:
              - add
              - exact
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_sync_prune
            question_name: Disable accounts that are not in the roster
          - type: textarea
            required: false
            default: ''
            min: 0
            max: 100000
            variable: tenable_sync_protected
            question_name: Never disable
            question_description: One username or pattern, such as svc-*, on each line.
          - type: text
            min: 0
            max: 1024
            variable: tenable_sync_max_removals
            question_name: Most accounts to disable, delete or demote
            question_description: A count or a percentage. A larger plan is refused.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable export, organization: *organization}
    name: Tenable export
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Publish the whole tenant as a tenant file, in the artifact tenable_exported_file.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: export.yml
    job_type: run
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable apply, organization: *organization}
    name: Tenable apply
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Make the tenant match a tenant file. Nobody approves.
    project: {type: project, name: Tenable, organization: *organization}
    playbook: tenant_file.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Apply
        spec:
          - type: text
            min: 0
            max: 1024
            variable: tenable_apply_file
            question_name: Tenant file
            question_description: The path of a tenant file in the project.
            required: true
            default: tenant.yml
          - variable: tenable_apply_prune
            question_name: Remove what is not in the file
            question_description: Users are disabled, never deleted.
            type: multiselect
            required: false
            default: ''
            choices:
              - users
              - groups
              - roles
              - permissions
              - tags
          - type: textarea
            required: false
            default: ''
            min: 0
            max: 100000
            variable: tenable_apply_protected
            question_name: Never disable
            question_description: One username or pattern, such as svc-*, on each line.
          - type: text
            min: 0
            max: 1024
            variable: tenable_apply_max_removals
            question_name: Most removals
            question_description: A count or a percentage. A larger plan is refused.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable review, organization: *organization}
    name: Tenable review
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Record who has access, and disable dormant accounts if asked.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: review.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Review
        spec:
          - type: integer
            required: false
            max: 36500
            variable: tenable_review_dormant_days
            question_name: Days without use that make an account dormant
            default: 90
            min: 1
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_review_disable_dormant
            question_name: Disable dormant accounts
          - type: textarea
            required: false
            default: ''
            min: 0
            max: 100000
            variable: tenable_review_protected
            question_name: Never disable
            question_description: One username or pattern, such as svc-*, on each line.
          - type: text
            min: 0
            max: 1024
            variable: tenable_review_max_removals
            question_name: Most accounts to disable
            question_description: A count or a percentage. If more are due, nobody is disabled.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_review_roster
            question_name: Staff list
            question_description: The path of a roster file in the project, to compare with.
            required: false
            default: ''
          - type: text
            min: 0
            max: 1024
            variable: tenable_review_reviewer
            question_name: Reviewer of the accounts that have no manager
            question_description: An address. Giving it writes the sheets for decisions.
            required: false
            default: ''
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable certify, organization: *organization}
    name: Tenable certify
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true
    description: Apply the decisions on a review's sheets. It needs tenable_certify_dir on a volume.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: certify.yml
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Certify
        spec:
          - variable: tenable_certify_undecided
            question_name: Accounts with no decision
            type: multiplechoice
            required: false
            default: leave
            choices:
              - leave
              - revoke
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_certify_require_complete
            question_name: Fail if any account is still open
          - type: text
            min: 0
            max: 1024
            variable: tenable_certify_max_removals
            question_name: Most accounts to disable or demote
            question_description: A count or a percentage. If more are due, nothing is changed.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
  - natural_key: {type: job_template, name: Tenable step - disable and audit, organization: *organization}
    name: Tenable step - disable and audit
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Part of the workflow "Tenable offboard with approval".
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: audit.yml
    job_type: run
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable step - delete the audited, organization: *organization}
    name: Tenable step - delete the audited
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Part of the workflow "Tenable offboard with approval".
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: delete_audited.yml
    job_type: run
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable step - plan, organization: *organization}
    name: Tenable step - plan
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Part of the workflow "Tenable sync with approval".
    project: {type: project, name: Tenable, organization: *organization}
    playbook: sync.yml
    job_type: check
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable step - apply the plan, organization: *organization}
    name: Tenable step - apply the plan
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Part of the workflow "Tenable sync with approval".
    project: {type: project, name: Tenable, organization: *organization}
    playbook: apply_plan.yml
    job_type: run
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable step - plan the tenant file, organization: *organization}
    name: Tenable step - plan the tenant file
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Part of the workflow "Tenable apply with approval".
    project: {type: project, name: Tenable, organization: *organization}
    playbook: tenant_file.yml
    job_type: check
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable step - apply the tenant file, organization: *organization}
    name: Tenable step - apply the tenant file
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Part of the workflow "Tenable apply with approval".
    project: {type: project, name: Tenable, organization: *organization}
    playbook: apply_tenant_plan.yml
    job_type: run
    related:
      credentials:
        - type: credential
          name: Tenable
          organization: *organization
          credential_type: {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
  - natural_key: {type: job_template, name: Tenable step - end if nobody is left, organization: *organization}
    name: Tenable step - end if nobody is left
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Ends an offboarding workflow that has no account to delete.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: empty_audit.yml
    job_type: run
    related:
      credentials: []
  - natural_key: {type: job_template, name: Tenable step - end if the plan is empty, organization: *organization}
    name: Tenable step - end if the plan is empty
    organization: *organization
    inventory: {type: inventory, name: Tenable, organization: *organization}
    execution_environment: {type: execution_environment, name: Tenable}
    extra_vars: 'tenable_hosts: all'
    description: Ends a workflow whose plan changes nothing. Its failure is no fault, and leads to the approval.
    project: {type: project, name: Tenable playbooks, organization: *organization}
    playbook: empty_plan.yml
    job_type: run
    related:
      credentials: []
workflow_job_templates:
  - natural_key: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
    name: Tenable offboard with approval
    organization: *organization
    survey_enabled: true
    allow_simultaneous: true
    description: Disable and audit at once, and delete after approval. If nobody on the list has an account, the first step fails and the workflow succeeds
      without an approval.
    related:
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Offboard
        spec:
          - type: textarea
            required: true
            default: ''
            min: 0
            max: 100000
            variable: tenable_offboard_users
            question_name: Leavers
            question_description: One username on each line.
          - type: text
            min: 0
            max: 1024
            variable: tenable_offboard_successor
            question_name: Successor
            question_description: The username that takes over what the leavers own, at a handover or a deletion.
            required: false
            default: ''
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_offboard_hand_over
            question_name: Hand over the scans now
            question_description: The successor gets the leavers' scans before the disable, which would stop their schedules.
          - variable: tenable_offboard_waive
            question_name: Risks to accept when deleting
            question_description: Losing what nobody takes over, losing web application scans, an incomplete audit, scans that a handover left behind, or
              a change in what a scan of tags covers.
            type: multiselect
            required: false
            default: ''
            choices:
              - no_successor
              - web_app_scans
              - unreadable
              - unmoved_scans
              - tag_targets
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_offboard_missing_ok
            question_name: Accept people who have no account
            question_description: With true, a mistyped name no longer fails the job.
          - type: text
            min: 0
            max: 1024
            variable: tenable_offboard_max_removals
            question_name: Most accounts to disable or delete
            question_description: A count or a percentage. A longer list changes nothing.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
      workflow_nodes:
        - natural_key:
            type: workflow_job_template_node
            identifier: audit
            workflow_job_template: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
          identifier: audit
          unified_job_template: {type: job_template, name: Tenable step - disable and audit, organization: *organization}
          related:
            success_nodes:
              - type: workflow_job_template_node
                identifier: approve
                workflow_job_template: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
            failure_nodes:
              - type: workflow_job_template_node
                identifier: empty
                workflow_job_template: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
        - natural_key:
            type: workflow_job_template_node
            identifier: empty
            workflow_job_template: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
          identifier: empty
          unified_job_template: {type: job_template, name: Tenable step - end if nobody is left, organization: *organization}
          related: {}
        - natural_key:
            type: workflow_job_template_node
            identifier: approve
            workflow_job_template: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
          identifier: approve
          related:
            success_nodes:
              - type: workflow_job_template_node
                identifier: delete
                workflow_job_template: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
            create_approval_template:
              name: Delete the audited Tenable accounts
              description: The audit job's summary lists the accounts and what they own. Deletion is permanent.
              timeout: 0
        - natural_key:
            type: workflow_job_template_node
            identifier: delete
            workflow_job_template: {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
          identifier: delete
          unified_job_template: {type: job_template, name: Tenable step - delete the audited, organization: *organization}
          related: {}
  - natural_key: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
    name: Tenable sync with approval
    organization: *organization
    survey_enabled: true
    allow_simultaneous: true
    description: 'Plan, and apply that plan after approval. The step "end if the plan is empty" fails whenever there is something to approve. That is no
      fault: AWX can branch only on a failure.'
    related:
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Sync
        spec:
          - type: text
            min: 0
            max: 1024
            variable: tenable_sync_roster
            question_name: Roster
            question_description: The path of a roster file in the project.
            required: true
            default: roster.csv
          - variable: tenable_sync_groups_mode
            question_name: Group memberships
            question_description: With exact, people also leave the groups that the roster does not give them.
            type: multiplechoice
            required: false
            default: add
            choices:
              - add
              - exact
          - type: multiplechoice
            required: false
            default: 'false'
            choices:
              - 'false'
              - 'true'
            variable: tenable_sync_prune
            question_name: Disable accounts that are not in the roster
          - type: textarea
            required: false
            default: ''
            min: 0
            max: 100000
            variable: tenable_sync_protected
            question_name: Never disable
            question_description: One username or pattern, such as svc-*, on each line.
          - type: text
            min: 0
            max: 1024
            variable: tenable_sync_max_removals
            question_name: Most accounts to disable, delete or demote
            question_description: A count or a percentage. A larger plan is refused.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
      workflow_nodes:
        - natural_key:
            type: workflow_job_template_node
            identifier: plan
            workflow_job_template: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
          identifier: plan
          unified_job_template: {type: job_template, name: Tenable step - plan, organization: *organization}
          related:
            success_nodes:
              - type: workflow_job_template_node
                identifier: empty
                workflow_job_template: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
        - natural_key:
            type: workflow_job_template_node
            identifier: empty
            workflow_job_template: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
          identifier: empty
          unified_job_template: {type: job_template, name: Tenable step - end if the plan is empty, organization: *organization}
          related:
            failure_nodes:
              - type: workflow_job_template_node
                identifier: approve
                workflow_job_template: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
        - natural_key:
            type: workflow_job_template_node
            identifier: approve
            workflow_job_template: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
          identifier: approve
          related:
            success_nodes:
              - type: workflow_job_template_node
                identifier: apply
                workflow_job_template: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
            create_approval_template:
              description: 'The plan job''s task "Summary" lists every change. The failed step before this one is no fault: it means that the plan is not
                empty.'
              timeout: 604800
              name: Apply the Tenable plan
        - natural_key:
            type: workflow_job_template_node
            identifier: apply
            workflow_job_template: {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
          identifier: apply
          unified_job_template: {type: job_template, name: Tenable step - apply the plan, organization: *organization}
          related: {}
  - natural_key: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
    name: Tenable apply with approval
    organization: *organization
    survey_enabled: true
    allow_simultaneous: true
    description: 'Plan the tenant file, and apply that plan after approval. The step "end if the plan is empty" fails whenever there is something to approve.
      That is no fault: AWX can branch only on a failure.'
    related:
      survey_spec:
        description: Questions of accessops.tenable 1.2
        name: Apply
        spec:
          - type: text
            min: 0
            max: 1024
            variable: tenable_apply_file
            question_name: Tenant file
            question_description: The path of a tenant file in the project.
            required: true
            default: tenant.yml
          - variable: tenable_apply_prune
            question_name: Remove what is not in the file
            question_description: Users are disabled, never deleted.
            type: multiselect
            required: false
            default: ''
            choices:
              - users
              - groups
              - roles
              - permissions
              - tags
          - type: textarea
            required: false
            default: ''
            min: 0
            max: 100000
            variable: tenable_apply_protected
            question_name: Never disable
            question_description: One username or pattern, such as svc-*, on each line.
          - type: text
            min: 0
            max: 1024
            variable: tenable_apply_max_removals
            question_name: Most removals
            question_description: A count or a percentage. A larger plan is refused.
            required: false
            default: '10'
          - type: text
            min: 0
            max: 1024
            variable: tenable_ticket
            question_name: Ticket
            question_description: The request that this is for. It is recorded with each change.
            required: false
            default: ''
      workflow_nodes:
        - natural_key:
            type: workflow_job_template_node
            identifier: plan
            workflow_job_template: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
          identifier: plan
          unified_job_template: {type: job_template, name: Tenable step - plan the tenant file, organization: *organization}
          related:
            success_nodes:
              - type: workflow_job_template_node
                identifier: empty
                workflow_job_template: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
        - natural_key:
            type: workflow_job_template_node
            identifier: empty
            workflow_job_template: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
          identifier: empty
          unified_job_template: {type: job_template, name: Tenable step - end if the plan is empty, organization: *organization}
          related:
            failure_nodes:
              - type: workflow_job_template_node
                identifier: approve
                workflow_job_template: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
        - natural_key:
            type: workflow_job_template_node
            identifier: approve
            workflow_job_template: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
          identifier: approve
          related:
            success_nodes:
              - type: workflow_job_template_node
                identifier: apply
                workflow_job_template: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
            create_approval_template:
              description: 'The plan job''s task "Summary" lists every change. The failed step before this one is no fault: it means that the plan is not
                empty.'
              timeout: 604800
              name: Apply the plan of the Tenable tenant file
        - natural_key:
            type: workflow_job_template_node
            identifier: apply
            workflow_job_template: {type: workflow_job_template, name: Tenable apply with approval, organization: *organization}
          identifier: apply
          unified_job_template: {type: job_template, name: Tenable step - apply the tenant file, organization: *organization}
          related: {}
schedules:
  - natural_key:
      type: schedule
      name: Tenable expire every 15 minutes
      unified_job_template: {type: job_template, name: Tenable expire, organization: *organization}
    name: Tenable expire every 15 minutes
    description: A lent role ends only when a job runs.
    unified_job_template: {type: job_template, name: Tenable expire, organization: *organization}
    rrule: DTSTART:20260101T000000Z RRULE:FREQ=MINUTELY;INTERVAL=15
