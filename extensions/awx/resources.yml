---
# awx import -f yaml < resources.yml
# docs/awx.md has the steps before and after.

# Set these three. The importer reads only the sections that it knows, so this one and the next serve as anchors.
site:
  organization: &organization {type: organization, name: Default}
  # A repository that holds the files of the folder "project", and your rosters.
  scm_url: &scm_url https://git.example.com/security/tenable-access.git
  # The image built from execution-environment.yml.
  image: &image registry.example.com/accessops-tenable:1.0.0

shared:
  keys:
    - &credential_type {type: credential_type, name: Tenable Vulnerability Management, kind: cloud}
    - &credential {type: credential, name: Tenable, organization: *organization, credential_type: *credential_type}
    - &environment {type: execution_environment, name: Tenable}
    - &project {type: project, name: Tenable, organization: *organization}
    - &inventory {type: inventory, name: Tenable, organization: *organization}
    - &template {type: job_template, organization: *organization}
    - &offboarding {type: workflow_job_template, name: Tenable offboard with approval, organization: *organization}
    - &syncing {type: workflow_job_template, name: Tenable sync with approval, organization: *organization}
    - &offboarding_node {type: workflow_job_template_node, workflow_job_template: *offboarding}
    - &syncing_node {type: workflow_job_template_node, workflow_job_template: *syncing}

  job: &job
    project: *project
    inventory: *inventory
    execution_environment: *environment
    # Each host of the inventory is a tenant.
    extra_vars: "tenable_hosts: all"
  job_with_survey: &job_with_survey
    <<: *job
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true

  answers:
    - &line {type: text, min: 0, max: 1024}
    - &people {type: textarea, required: true, default: "", min: 0, max: 100000}
    - &lines {type: textarea, required: false, default: "", min: 0, max: 100000}
    - &switch {type: multiplechoice, required: false, default: "false", choices: ["false", "true"]}
    - &days {type: integer, required: false, max: 36500}
    - &role
      type: multiplechoice
      required: true
      choices: [read_only, basic, scan_operator, standard, scan_manager, administrator]

  questions:
    - &leavers
      <<: *people
      variable: tenable_offboard_users
      question_name: Leavers
      question_description: One username on each line.
    - &successor
      <<: *line
      variable: tenable_offboard_successor
      question_name: Successor
      question_description: The username that takes over the scans, templates and target groups of a deleted account.
      required: false
      default: ""
    - &waive
      variable: tenable_offboard_waive
      question_name: Risks to accept when deleting
      question_description: Losing what nobody takes over, losing web application scans, or an incomplete audit.
      type: multiselect
      required: false
      default: ""
      choices: [no_successor, web_app_scans, unreadable]
    - &missing_ok
      <<: *switch
      variable: tenable_offboard_missing_ok
      question_name: Accept people who have no account
      question_description: With true, a mistyped name no longer fails the job.

  sync_survey: &sync_survey
    name: Sync
    description: ""
    spec:
      - <<: *line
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
        choices: [add, exact]
      - <<: *switch
        variable: tenable_sync_prune
        question_name: Disable accounts that are not in the roster
      - <<: *lines
        variable: tenable_sync_protected
        question_name: Never disable
        question_description: One username or pattern, such as svc-*, on each line.
      - <<: *line
        variable: tenable_sync_max_removals
        question_name: Most accounts to disable, delete or demote
        question_description: A count or a percentage. A larger plan is refused.
        required: false
        default: "10"

credential_types:
  - natural_key: *credential_type
    name: Tenable Vulnerability Management
    description: The API keys of a Tenable Administrator.
    kind: cloud
    inputs:
      # There is no switch for certificate checks: AWX injects false for a boolean field that was never set.
      fields:
        - {id: url, type: string, label: URL, default: "https://cloud.tenable.com"}
        - {id: access_key, type: string, label: Access key, secret: true}
        - {id: secret_key, type: string, label: Secret key, secret: true}
        - id: state_dir
          type: string
          label: State folder
          help_text: An absolute path on a volume that outlasts the job.
        - id: ca_certificates
          type: string
          label: CA certificates
          multiline: true
          help_text: In PEM, for a proxy that inspects TLS.
        - {id: rate_limit, type: string, label: Requests a minute, help_text: 200 unless given.}
        - {id: timeout, type: string, label: Seconds to wait for a reply, help_text: 30 unless given.}
        - {id: max_wait, type: string, label: Seconds to retry a request, help_text: 300 unless given.}
      required: [url, access_key, secret_key]
    injectors:
      file:
        template: "{{ ca_certificates }}"
      env:
        TENABLE_URL: "{{ url }}"
        TENABLE_ACCESS_KEY: "{{ access_key }}"
        TENABLE_SECRET_KEY: "{{ secret_key }}"
        TENABLE_STATE_DIR: "{{ state_dir }}"
        TENABLE_CA_PATH: "{% if ca_certificates %}{{ tower.filename }}{% endif %}"
        TENABLE_RATE_LIMIT: "{{ rate_limit }}"
        TENABLE_TIMEOUT: "{{ timeout }}"
        TENABLE_MAX_WAIT: "{{ max_wait }}"

# Once the keys are in AWX, remove this section, or the next import may empty the credential.
credentials:
  - natural_key: *credential
    name: Tenable
    organization: *organization
    credential_type: *credential_type

execution_environments:
  - natural_key: *environment
    name: Tenable
    image: *image

projects:
  - natural_key: *project
    name: Tenable
    organization: *organization
    scm_type: git
    scm_url: *scm_url
    # A sync must not read yesterday's roster.
    scm_update_on_launch: true

inventory:
  - natural_key: *inventory
    name: Tenable
    description: Each host is a tenant.
    organization: *organization
    related:
      hosts:
        - natural_key: {type: host, name: localhost, inventory: *inventory}
          name: localhost
          inventory: *inventory
          variables: "ansible_connection: local"

job_templates:
  - <<: *job_with_survey
    natural_key: {<<: *template, name: Tenable onboard}
    name: Tenable onboard
    description: Create accounts.
    playbook: onboard.yml
    related:
      credentials: [*credential]
      survey_spec:
        name: Onboard
        description: ""
        spec:
          - <<: *people
            variable: tenable_onboard_users
            question_name: New users
            question_description: One username on each line.
          - <<: *role
            variable: tenable_onboard_role
            question_name: Role
            default: standard
          - <<: *lines
            variable: tenable_onboard_groups
            question_name: Groups
            question_description: One group on each line.
          - <<: *switch
            variable: tenable_onboard_sso_only
            question_name: Single sign-on only
            question_description: Such an account needs no password.
          - variable: tenable_onboard_password
            question_name: Temporary password
            question_description: >-
              For everyone on the list, to change at first login. At least 12 characters, with both cases, a digit
              and a symbol.
            type: password
            required: false
            default: ""
            min: 0
            max: 1024
          - variable: tenable_onboard_mfa_required
            question_name: Require a second factor
            question_description: Left alone without an answer.
            type: multiplechoice
            required: false
            default: ""
            choices: ["true", "false"]

  - <<: *job_with_survey
    natural_key: {<<: *template, name: Tenable offboard}
    name: Tenable offboard
    description: Disable and audit accounts, and delete them if asked. Nobody approves.
    playbook: offboard.yml
    related:
      credentials: [*credential]
      survey_spec:
        name: Offboard
        description: ""
        spec:
          - *leavers
          - <<: *switch
            variable: tenable_offboard_delete
            question_name: Delete the accounts
            question_description: Deletion is permanent.
          - *successor
          - <<: *days
            variable: tenable_offboard_grace_days
            question_name: Days between disabling and deleting
            question_description: Launch again once they have passed.
            default: 0
            min: 0
          - *waive
          - *missing_ok

  - <<: *job_with_survey
    natural_key: {<<: *template, name: Tenable elevate}
    name: Tenable elevate
    description: Give accounts a higher or lower role.
    playbook: elevate.yml
    related:
      credentials: [*credential]
      survey_spec:
        name: Elevate
        description: ""
        spec:
          - <<: *people
            variable: tenable_elevate_users
            question_name: Users
            question_description: One username on each line.
          - <<: *role
            variable: tenable_elevate_role
            question_name: New role
            default: ""

  - <<: *job_with_survey
    natural_key: {<<: *template, name: Tenable sync}
    name: Tenable sync
    description: Make the accounts match a roster. Nobody approves.
    playbook: sync.yml
    related:
      credentials: [*credential]
      survey_spec: *sync_survey

  - <<: *job_with_survey
    natural_key: {<<: *template, name: Tenable review}
    name: Tenable review
    description: Record who has access, and disable dormant accounts if asked.
    playbook: review.yml
    related:
      credentials: [*credential]
      survey_spec:
        name: Review
        description: ""
        spec:
          - <<: *days
            variable: tenable_review_dormant_days
            question_name: Days without use that make an account dormant
            default: 90
            min: 1
          - <<: *switch
            variable: tenable_review_disable_dormant
            question_name: Disable dormant accounts
          - <<: *lines
            variable: tenable_review_protected
            question_name: Never disable
            question_description: One username or pattern, such as svc-*, on each line.
          - <<: *line
            variable: tenable_review_max_removals
            question_name: Most accounts to disable
            question_description: A count or a percentage. If more are due, nobody is disabled.
            required: false
            default: "10"

  # The workflows' steps take no answers of their own, so nobody can hand them an audit or a plan at launch.
  - <<: *job
    natural_key: &audit {<<: *template, name: Tenable step - disable and audit}
    name: Tenable step - disable and audit
    description: Part of the workflow "Tenable offboard with approval".
    playbook: offboard.yml
    job_type: run
    related:
      credentials: [*credential]

  - <<: *job
    natural_key: &delete {<<: *template, name: Tenable step - delete the audited}
    name: Tenable step - delete the audited
    description: Part of the workflow "Tenable offboard with approval".
    playbook: delete_audited.yml
    job_type: run
    related:
      credentials: [*credential]

  - <<: *job
    natural_key: &plan {<<: *template, name: Tenable step - plan}
    name: Tenable step - plan
    description: Part of the workflow "Tenable sync with approval".
    playbook: sync.yml
    job_type: check
    related:
      credentials: [*credential]

  - <<: *job
    natural_key: &apply {<<: *template, name: Tenable step - apply the plan}
    name: Tenable step - apply the plan
    description: Part of the workflow "Tenable sync with approval".
    playbook: apply_plan.yml
    job_type: run
    related:
      credentials: [*credential]

workflow_job_templates:
  - natural_key: *offboarding
    name: Tenable offboard with approval
    description: Disable and audit at once, and delete after approval.
    organization: *organization
    survey_enabled: true
    # Or the next leaver would stay enabled for as long as an approval is open.
    allow_simultaneous: true
    related:
      survey_spec:
        name: Offboard
        description: ""
        spec: [*leavers, *successor, *waive, *missing_ok]
      workflow_nodes:
        - natural_key: {<<: *offboarding_node, identifier: audit}
          identifier: audit
          unified_job_template: *audit
          related:
            success_nodes: [{<<: *offboarding_node, identifier: approve}]
        - natural_key: {<<: *offboarding_node, identifier: approve}
          identifier: approve
          related:
            create_approval_template:
              name: Delete the audited Tenable accounts
              description: The audit job's summary lists the accounts and what they own. Deletion is permanent.
              timeout: 0
            success_nodes: [{<<: *offboarding_node, identifier: delete}]
        - natural_key: {<<: *offboarding_node, identifier: delete}
          identifier: delete
          unified_job_template: *delete

  - natural_key: *syncing
    name: Tenable sync with approval
    description: Plan, and apply that plan after approval.
    organization: *organization
    survey_enabled: true
    allow_simultaneous: true
    related:
      survey_spec: *sync_survey
      workflow_nodes:
        - natural_key: {<<: *syncing_node, identifier: plan}
          identifier: plan
          unified_job_template: *plan
          related:
            success_nodes: [{<<: *syncing_node, identifier: approve}]
        - natural_key: {<<: *syncing_node, identifier: approve}
          identifier: approve
          related:
            create_approval_template:
              name: Apply the Tenable plan
              description: The plan job's task "Show the plan" lists every change.
              timeout: 604800 # A week.
            success_nodes: [{<<: *syncing_node, identifier: apply}]
        - natural_key: {<<: *syncing_node, identifier: apply}
          identifier: apply
          unified_job_template: *apply
