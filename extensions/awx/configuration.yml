---
# Everything that this collection needs in AWX, in the variables of infra.aap_configuration.
# setup.yml applies it, and resources.yml is generated from it. docs/awx.md describes the tenable_awx_ settings.

# Only anchors for the sections below.
_tenable_awx_shared:
  organization: &organization "{{ tenable_awx_organization | default('Default') }}"

  project: &project
    organization: *organization
    scm_type: git
    scm_url: "{{ tenable_awx_scm_url | default('') }}"
    scm_branch: "{{ tenable_awx_scm_branch | default('') }}"
    scm_credential: "{{ tenable_awx_scm_credential | default('') }}"

  # Ansible warns of a merged key that is given again, so these hold only what never differs.
  job: &job
    organization: *organization
    inventory: Tenable
    execution_environment: Tenable
    # Each host of the inventory is a tenant.
    extra_vars: {tenable_hosts: all}
  job_with_keys: &job_with_keys
    <<: *job
    credentials: [Tenable]
  job_with_survey: &job_with_survey
    <<: *job_with_keys
    job_type: run
    survey_enabled: true
    ask_job_type_on_launch: true

  workflow: &workflow
    organization: *organization
    survey_enabled: true
    # Or the next leaver would stay enabled for as long as an approval is open.
    allow_simultaneous: true
  node: &node
    lookup_organization: *organization
  plan_approval: &plan_approval
    description: >-
      The plan job's task "Summary" lists every change. The failed step before this one is no fault: it means that the
      plan is not empty.
    timeout: 604800 # A week.

  grant: &grant
    teams: "{{ [tenable_awx_approvers | default([])] | flatten | select | list }}"
    lookup_organization: *organization

  # setup.yml offers each of tenable_awx_new_questions once, to a survey whose description names an earlier release.
  survey: &survey
    description: Questions of accessops.tenable 1.2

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
    - &ticket
      <<: *line
      variable: tenable_ticket
      question_name: Ticket
      question_description: The request that this is for. It is recorded with each change.
      required: false
      default: ""
    - &leavers
      <<: *people
      variable: tenable_offboard_users
      question_name: Leavers
      question_description: One username on each line.
    - &successor
      <<: *line
      variable: tenable_offboard_successor
      question_name: Successor
      question_description: The username that takes over what the leavers own, at a handover or a deletion.
      required: false
      default: ""
    - &hand_over
      <<: *switch
      variable: tenable_offboard_hand_over
      question_name: Hand over the scans now
      question_description: The successor gets the leavers' scans before the disable, which would stop their schedules.
    - &waive
      variable: tenable_offboard_waive
      question_name: Risks to accept when deleting
      question_description: >-
        Losing what nobody takes over, losing web application scans, an incomplete audit, scans that a handover left
        behind, or a change in what a scan of tags covers.
      type: multiselect
      required: false
      default: ""
      choices: [no_successor, web_app_scans, unreadable, unmoved_scans, tag_targets]
    - &missing_ok
      <<: *switch
      variable: tenable_offboard_missing_ok
      question_name: Accept people who have no account
      question_description: With true, a mistyped name no longer fails the job.
    - &most_leavers
      <<: *line
      variable: tenable_offboard_max_removals
      question_name: Most accounts to disable or delete
      question_description: A count or a percentage. A longer list changes nothing.
      required: false
      default: "10"

  sync_survey: &sync_survey
    <<: *survey
    name: Sync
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
      - *ticket

  apply_survey: &apply_survey
    <<: *survey
    name: Apply
    spec:
      - <<: *line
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
        default: ""
        choices: [users, groups, roles, permissions, tags]
      - <<: *lines
        variable: tenable_apply_protected
        question_name: Never disable
        question_description: One username or pattern, such as svc-*, on each line.
      - <<: *line
        variable: tenable_apply_max_removals
        question_name: Most removals
        question_description: A count or a percentage. A larger plan is refused.
        required: false
        default: "10"
      - *ticket

tenable_awx_new_questions:
  tenable_offboard_hand_over: "1.1"
  tenable_elevate_duration: "1.2"
  tenable_review_roster: "1.2"
  tenable_review_reviewer: "1.2"
  tenable_ticket: "1.2"

controller_credential_types:
  - name: &credential_type Tenable Vulnerability Management
    description: &keys >-
      The API keys of a Tenable Administrator. If there is no field Tenant, give the inventory's host the variable
      tenable_tenant instead: AWX adds no field to a credential type that is in use.
    kind: cloud
    inputs:
      # There is no switch for certificate checks: AWX injects false for a boolean field that was never set.
      fields:
        - {id: url, type: string, label: URL, default: "https://cloud.tenable.com"}
        - {id: access_key, type: string, label: Access key, secret: true}
        - {id: secret_key, type: string, label: Secret key, secret: true}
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
        - {id: rate_limit, type: string, label: Requests a minute, help_text: 200 unless given.}
        - {id: timeout, type: string, label: Seconds to wait for a reply, help_text: 30 unless given.}
        - {id: max_wait, type: string, label: Seconds to retry a request, help_text: 300 unless given.}
      required: [url, access_key, secret_key]
    injectors:
      file:
        template: !unsafe "{{ ca_certificates }}"
      env:
        TENABLE_URL: !unsafe "{{ url }}"
        TENABLE_ACCESS_KEY: !unsafe "{{ access_key }}"
        TENABLE_SECRET_KEY: !unsafe "{{ secret_key }}"
        TENABLE_TENANT: !unsafe "{{ tenant }}"
        TENABLE_STATE_DIR: !unsafe "{{ state_dir }}"
        TENABLE_CA_PATH: !unsafe "{% if ca_certificates %}{{ tower.filename }}{% endif %}"
        TENABLE_RATE_LIMIT: !unsafe "{{ rate_limit }}"
        TENABLE_TIMEOUT: !unsafe "{{ timeout }}"
        TENABLE_MAX_WAIT: !unsafe "{{ max_wait }}"

# Without inputs, so that the keys entered in AWX stay.
controller_credentials:
  - name: Tenable
    organization: *organization
    description: *keys
    credential_type: *credential_type

controller_execution_environments:
  - name: Tenable
    image: "{{ tenable_awx_image | default('') }}"

# One repository twice, because AWX decides by project whether a launch waits for git.
controller_projects:
  - <<: *project
    name: Tenable
    description: For the jobs that read a roster or a tenant file, which must not be yesterday's.
    scm_update_on_launch: true
  - <<: *project
    name: Tenable playbooks
    description: For the jobs that must start while the git server is down.
    scm_update_on_launch: false

controller_inventories:
  - name: Tenable
    description: Each host is a tenant.
    organization: *organization

controller_hosts:
  - name: localhost
    inventory: Tenable
    variables: {ansible_connection: local}

# The role tenable_sandbox has none, because its server would end with the job.
controller_templates:
  - <<: *job_with_keys
    name: Tenable verify
    description: Check that the keys are ready for use, and print the tenant's UUID. It changes nothing.
    project: Tenable playbooks
    playbook: verify.yml
    job_type: run

  - <<: *job_with_survey
    name: Tenable onboard
    description: Create accounts.
    project: Tenable playbooks
    playbook: onboard.yml
    survey_spec:
      <<: *survey
      name: Onboard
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
        - *ticket

  - <<: *job_with_survey
    name: Tenable offboard
    description: Disable and audit accounts, and delete them if asked. Nobody approves.
    project: Tenable playbooks
    playbook: offboard.yml
    survey_spec:
      <<: *survey
      name: Offboard
      spec:
        - *leavers
        - <<: *switch
          variable: tenable_offboard_delete
          question_name: Delete the accounts
          question_description: Deletion is permanent.
        - *successor
        - *hand_over
        - <<: *days
          variable: tenable_offboard_grace_days
          question_name: Days between disabling and deleting
          question_description: Launch again once they have passed.
          default: 30
          min: 0
        - *waive
        - *missing_ok
        - *most_leavers
        - *ticket

  - <<: *job_with_survey
    name: Tenable elevate
    description: Give accounts a higher or lower role.
    project: Tenable playbooks
    playbook: elevate.yml
    survey_spec:
      <<: *survey
      name: Elevate
      spec:
        - <<: *people
          variable: tenable_elevate_users
          question_name: Users
          question_description: One username on each line.
        - <<: *role
          variable: tenable_elevate_role
          question_name: New role
          default: ""
        - <<: *line
          variable: tenable_elevate_duration
          question_name: For how long
          question_description: Such as 30m, 4h or 2d. Without an answer, the role is given for good.
          required: false
          default: ""
        - *ticket

  - <<: *job_with_keys
    name: &expire Tenable expire
    description: End the loans of roles that are due.
    project: Tenable playbooks
    playbook: expire.yml
    job_type: run

  - <<: *job_with_survey
    name: Tenable contain
    description: Shut every way into stolen accounts, and report what they did.
    project: Tenable playbooks
    playbook: contain.yml
    survey_spec:
      <<: *survey
      name: Contain
      spec:
        - <<: *people
          variable: tenable_contain_users
          question_name: Stolen accounts
          question_description: One username or UUID on each line.
        - <<: *days
          variable: tenable_contain_days
          question_name: Days of activity to report
          default: 30
          min: 1
        - *ticket

  - <<: *job_with_survey
    name: Tenable sync
    description: Make the accounts match a roster. Nobody approves.
    project: Tenable
    playbook: sync.yml
    survey_spec: *sync_survey

  - <<: *job_with_keys
    name: Tenable export
    description: Publish the whole tenant as a tenant file, in the artifact tenable_exported_file.
    project: Tenable playbooks
    playbook: export.yml
    job_type: run

  - <<: *job_with_survey
    name: Tenable apply
    description: Make the tenant match a tenant file. Nobody approves.
    project: Tenable
    playbook: tenant_file.yml
    survey_spec: *apply_survey

  - <<: *job_with_survey
    name: Tenable review
    description: Record who has access, and disable dormant accounts if asked.
    project: Tenable playbooks
    playbook: review.yml
    survey_spec:
      <<: *survey
      name: Review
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
        - <<: *line
          variable: tenable_review_roster
          question_name: Staff list
          question_description: The path of a roster file in the project, to compare with.
          required: false
          default: ""
        - <<: *line
          variable: tenable_review_reviewer
          question_name: Reviewer of the accounts that have no manager
          question_description: An address. Giving it writes the sheets for decisions.
          required: false
          default: ""
        - *ticket

  - <<: *job_with_survey
    name: Tenable certify
    description: Apply the decisions on a review's sheets. It needs tenable_certify_dir on a volume.
    project: Tenable playbooks
    playbook: certify.yml
    survey_spec:
      <<: *survey
      name: Certify
      spec:
        - variable: tenable_certify_undecided
          question_name: Accounts with no decision
          type: multiplechoice
          required: false
          default: leave
          choices: [leave, revoke]
        - <<: *switch
          variable: tenable_certify_require_complete
          question_name: Fail if any account is still open
        - <<: *line
          variable: tenable_certify_max_removals
          question_name: Most accounts to disable or demote
          question_description: A count or a percentage. If more are due, nothing is changed.
          required: false
          default: "10"
        - *ticket

  # The workflows' steps take no answers of their own, so nobody can hand them an audit or a plan at launch.
  - <<: *job_with_keys
    name: &audit Tenable step - disable and audit
    description: Part of the workflow "Tenable offboard with approval".
    project: Tenable playbooks
    playbook: audit.yml
    job_type: run

  - <<: *job_with_keys
    name: &delete Tenable step - delete the audited
    description: Part of the workflow "Tenable offboard with approval".
    project: Tenable playbooks
    playbook: delete_audited.yml
    job_type: run

  - <<: *job_with_keys
    name: &plan Tenable step - plan
    description: Part of the workflow "Tenable sync with approval".
    project: Tenable
    playbook: sync.yml
    job_type: check

  - <<: *job_with_keys
    name: &apply Tenable step - apply the plan
    description: Part of the workflow "Tenable sync with approval".
    project: Tenable
    playbook: apply_plan.yml
    job_type: run

  - <<: *job_with_keys
    name: &plan_file Tenable step - plan the tenant file
    description: Part of the workflow "Tenable apply with approval".
    project: Tenable
    playbook: tenant_file.yml
    job_type: check

  - <<: *job_with_keys
    name: &apply_file Tenable step - apply the tenant file
    description: Part of the workflow "Tenable apply with approval".
    project: Tenable
    playbook: apply_tenant_plan.yml
    job_type: run

  - <<: *job
    name: &empty_audit Tenable step - end if nobody is left
    description: Ends an offboarding workflow that has no account to delete.
    project: Tenable playbooks
    playbook: empty_audit.yml
    job_type: run
    credentials: []

  - <<: *job
    name: &empty_plan Tenable step - end if the plan is empty
    description: Ends a workflow whose plan changes nothing. Its failure is no fault, and leads to the approval.
    project: Tenable playbooks
    playbook: empty_plan.yml
    job_type: run
    credentials: []

controller_schedules:
  - name: Tenable expire every 15 minutes
    description: A lent role ends only when a job runs.
    unified_job_template: *expire
    organization: *organization
    rrule: DTSTART:20260101T000000Z RRULE:FREQ=MINUTELY;INTERVAL=15

# AWX branches only on success and failure. Each workflow is laid out so that its usual run has no failed job: a
# deletion is usually due, and a scheduled plan is usually empty.
controller_workflows:
  - <<: *workflow
    name: &offboarding Tenable offboard with approval
    description: >-
      Disable and audit at once, and delete after approval.
      If nobody on the list has an account, the first step fails and the workflow succeeds without an approval.
    survey_spec:
      <<: *survey
      name: Offboard
      spec: [*leavers, *successor, *hand_over, *waive, *missing_ok, *most_leavers, *ticket]
    simplified_workflow_nodes:
      - {<<: *node, identifier: audit, unified_job_template: *audit, success_nodes: [approve], failure_nodes: [empty]}
      - {<<: *node, identifier: empty, unified_job_template: *empty_audit}
      - identifier: approve
        approval_node:
          name: Delete the audited Tenable accounts
          description: The audit job's summary lists the accounts and what they own. Deletion is permanent.
          timeout: 0
        success_nodes: [delete]
      - {<<: *node, identifier: delete, unified_job_template: *delete}

  - <<: *workflow
    name: &syncing Tenable sync with approval
    description: >-
      Plan, and apply that plan after approval.
      The step "end if the plan is empty" fails whenever there is something to approve. That is no fault: AWX can
      branch only on a failure.
    survey_spec: *sync_survey
    simplified_workflow_nodes:
      - {<<: *node, identifier: plan, unified_job_template: *plan, success_nodes: [empty]}
      - &end_if_empty {<<: *node, identifier: empty, unified_job_template: *empty_plan, failure_nodes: [approve]}
      - identifier: approve
        approval_node: {<<: *plan_approval, name: Apply the Tenable plan}
        success_nodes: [apply]
      - {<<: *node, identifier: apply, unified_job_template: *apply}

  - <<: *workflow
    name: &applying Tenable apply with approval
    description: >-
      Plan the tenant file, and apply that plan after approval.
      The step "end if the plan is empty" fails whenever there is something to approve. That is no fault: AWX can
      branch only on a failure.
    survey_spec: *apply_survey
    simplified_workflow_nodes:
      - {<<: *node, identifier: plan, unified_job_template: *plan_file, success_nodes: [empty]}
      - *end_if_empty
      - identifier: approve
        approval_node: {<<: *plan_approval, name: Apply the plan of the Tenable tenant file}
        success_nodes: [apply]
      - {<<: *node, identifier: apply, unified_job_template: *apply_file}

controller_roles:
  - <<: *grant
    role: approval
    workflows: [*offboarding, *syncing, *applying]
  # Approve does not let anyone open the job whose output they are to judge.
  - <<: *grant
    role: read
    job_templates: [*audit, *delete, *plan, *apply, *plan_file, *apply_file, *empty_audit, *empty_plan]
