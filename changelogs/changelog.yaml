---
ancestor: null
releases:
  1.0.0:
    changes:
      release_summary: The first release. It has roles and playbooks to onboard, elevate,
        offboard, sync, review and verify, and modules for users, passwords, API keys,
        groups, custom roles, permissions, owned objects and the activity log. It
        also has the ``roster`` lookup, the ``user_changes`` event source, the ``defuse_templates``
        event filter, and a credential type, job templates and workflows for AWX.
    fragments:
      - 1.0.0.yml
    modules:
      - description: Read Tenable's activity log
        name: tenable_audit_event_info
        namespace: ''
      - description: Change Tenable users' role, and confirm it
        name: tenable_elevate
        namespace: ''
      - description: Create, rename or delete a Tenable group, and set its members
        name: tenable_group
        namespace: ''
      - description: Find Tenable groups and their members
        name: tenable_group_info
        namespace: ''
      - description: Disable, audit and delete Tenable users
        name: tenable_offboard
        namespace: ''
      - description: Onboard people to Tenable
        name: tenable_onboard
        namespace: ''
      - description: Grant Tenable users and groups actions on tags or assets
        name: tenable_permission
        namespace: ''
      - description: Find Tenable permissions, or what a user or group can reach
        name: tenable_permission_info
        namespace: ''
      - description: Write an access review of a Tenable tenant
        name: tenable_review
        namespace: ''
      - description: Create, change or delete a custom Tenable role
        name: tenable_role
        namespace: ''
      - description: Find Tenable roles, and the privileges that a role can hold
        name: tenable_role_info
        namespace: ''
      - description: Create, change, disable or delete a Tenable user
        name: tenable_user
        namespace: ''
      - description: Keep a Tenable user's API keys in a file or a secrets store,
          or revoke them
        name: tenable_user_api_key
        namespace: ''
      - description: Find Tenable users
        name: tenable_user_info
        namespace: ''
      - description: List what Tenable users own
        name: tenable_user_objects_info
        namespace: ''
      - description: Set a Tenable user's password
        name: tenable_user_password
        namespace: ''
      - description: Make a tenant match a list of users
        name: tenable_users
        namespace: ''
      - description: Check a Tenable tenant against what this collection assumes
        name: tenable_verify
        namespace: ''
    objects:
      role:
        - description: Change the role of Tenable users
          name: tenable_elevate
          namespace: null
        - description: Offboard people from Tenable
          name: tenable_offboard
          namespace: null
        - description: Onboard people to Tenable
          name: tenable_onboard
          namespace: null
        - description: Review who has access to Tenable
          name: tenable_review
          namespace: null
        - description: Keep Tenable in sync with a roster
          name: tenable_sync
          namespace: null
        - description: Check a Tenable tenant against what the collection assumes
          name: tenable_verify
          namespace: null
    plugins:
      filter:
        - description: Turn a registered task into the result of one of this collection's
            roles
          name: role_result
          namespace: null
      lookup:
        - description: Read a roster of people from CSV, TSV, xlsx, YAML, JSON or
            LDIF
          name: roster
          namespace: null
    release_date: '2026-12-21'
  1.1.0:
    changes:
      bugfixes:
        - A copy of a role ignored the ``tenable_*`` connection variables and ``tenable_offboard_audited``.
          A role now passes all that it wants as options, so a copy works like the
          original. Make copies of 1.0.0 roles again from this release. Until then,
          such a copy fails when it is given an approval or a guard that it would
          ignore.
        - A deletion could strand web app templates and shared collections, and lose
          remediation scans, without a word. They now block it. Hand them over first,
          or add ``web_app_scans`` (for templates) or ``no_successor`` (for collections)
          to ``waive``. Remediation scans need a successor, as other scans do. A tenant
          that lacks these features deletes as before.
        - A misspelled role or connection variable, such as ``tenable_offboard_grace_day``,
          now fails the role and names the real one. If the variable is your own,
          rename it, or set the real one too.
        - A playbook now fails when ``--limit`` leaves it no host, where it did nothing
          and exited with 0. Name the tenants with ``tenable_hosts``.
        - AWX - a plan that changes nothing, or an audit that finds no account, ends
          its workflow without an approval.
        - AWX - a team given as ``tenable_awx_approvers`` can read the jobs whose
          results it approves.
        - AWX - an approved workflow fails if a tenant's host is disabled or gone.
          It used to succeed having done nothing. For this and the other fixes to
          AWX, commit the new files of ``extensions/awx/project`` to your repository,
          and then run ``extensions/awx/setup.yml``.
        - AWX - onboarding, offboarding, elevation and reviews no longer wait for
          the git server. They use the new project *Tenable playbooks*, which is not
          updated on launch.
        - AWX - summaries no longer name files that went with the job's disk.
        - All modules accept ``state_dir``, so it can stand in the group's ``module_defaults``.
        - An agent scan that runs on triggers now counts as scheduled. Its ``schedule``
          is ``TRIGGERED``.
        - An error from Web App Scanning is quoted with its reason, not only its status.
        - Modules now read the ``tenable_*`` connection variables, after their own
          options and before the environment, so a task acts on the same tenant as
          a role beside it. To keep a task on another tenant, give it the options.
        - Plans and diffs show the phone number of ``two_factor``, an unlocking, and
          an unknown ``mfa_required`` as unknown.
        - SIGTERM to ``ansible-playbook`` now stops a module in the worker before
          ansible-core 2.19 too.
        - The ``role_result`` filter no longer takes any ``msg`` for a failure. A
          failed module returns ``module_failed``.
        - The modules run under Mitogen.
        - The refusal to delete the creator of managed credentials no longer says
          that they would move or be lost. They stay.
        - '``protected`` is split at semicolons and line ends as well as commas, and
          a pattern that matches no account gives a warning.'
        - '``prune`` and ``disable_dormant`` spare the accounts that Tenable Identity
          Exposure makes for itself.'
        - roster lookup - a disabled row created an account for someone who had left.
          It now creates none, and its entry carries the key ``source`` to say so.
          Set ``create_disabled`` to create such accounts as before.
        - roster lookup - a name whose letters the export turned into ``?`` is no
          longer written, and neither is half a name from a column that is empty throughout.
          ``****`` is no longer a password, and a list that PowerShell wrote as ``System.String[]``
          is refused with its cause.
        - roster lookup - a person stayed enabled when only an employment status,
          a last day, a deletion stamp, ``archived`` or an account's expiry said that
          they had left. Any one such column now ends their access, so read the first
          plan with ``--check``. To ignore such a column, set it to ``false`` in ``columns``.
        - roster lookup - a value that may mean that someone has left, in a column
          that is not known, was passed over with a warning. It is now an error that
          says how to map or ignore the column. So is a directory's status column
          that is empty in every row.
        - roster lookup - groups, guests, service principals and built-in accounts
          were read as people. They are now skipped and counted, and an account that
          such a row names is not pruned.
        - roster lookup - one page of a longer list was taken for the whole, so ``prune``
          disabled everyone on the other pages. Pruning with such a file is now refused.
          Export every page into one list.
        - tenable_offboard - ``stopped_scans`` includes triggered agent scans and
          scheduled web app scans, and drops a scan once it has a new owner.
        - tenable_offboard - a match by email lapses when the account's email is corrected
          or someone enables the account.
        - tenable_offboard - a successor who does not exist blocks the deletions,
          and no longer the disables.
        - tenable_offboard - an account that only uses the API no longer matches by
          email. To offboard one, list its username.
        - tenable_offboard - an account whose username is exactly an entry is disabled,
          even if that entry once matched another account by email. To delete either,
          list it by UUID or approve it through ``audited``.
        - tenable_offboard - an entry that cannot be a username, an address or a UUID
          fails the task even with ``missing_ok``, after everyone else is disabled.
        - tenable_offboard - check mode fails if ``evidence_dir`` cannot be written,
          as the real run does.
        - tenable_offboard - sign-ins no longer crowd changes out of the evidence,
          and ``activity_truncated`` marks a list that is cut.
        - tenable_offboard - spelling suggestions no longer delay a disable, and are
          made for at most five entries.
        - tenable_offboard - the grace period never starts before the last login or
          API use. For an account that is already disabled and has no evidence it
          starts now, and no longer at the last logged update. If ``evidence_dir``
          does not outlast a run, set ``evidence_kept`` to false to go by the activity
          log; in an AWX job the role does that itself.
        - tenable_offboard - the new account of someone who was deleted and rehired
          is disabled, and no longer deleted. If that person has left again, list
          the account by UUID or approve it through ``audited``.
        - tenable_offboard - two runs for one person take turns, so that neither empties
          the other's evidence.
        - tenable_onboard - an account that has been used, and whose name and email
          both differ from the entry's, is left alone and the task fails for that
          person. Give a namesake another username, or change the name and email of
          the same person with ``tenable_user``.
        - tenable_onboard - forks that onboard one person set one password and leave
          one file. A file is removed when its password was refused, or when a rerun
          replaces the password of a run that was cut off.
        - tenable_onboard, tenable_elevate - check mode assumes, with a warning, that
          an earlier task creates a missing group, role or user, as ``tenable_user``
          does.
        - tenable_onboard, tenable_user, tenable_user_password - check mode fails
          on a ``state_dir`` or ``password_dir`` that the real run could not write.
        - tenable_onboard, tenable_user, tenable_users - another task that runs between
          a cut-off creation and its rerun no longer makes the rerun skip the password
          or the list's ``defaults``.
        - tenable_onboard, tenable_user, tenable_users - finishing a creation that
          was cut off no longer sets a throwaway password first, after which Tenable
          would refuse the wanted one.
        - tenable_permission - check mode no longer says that Tenable is likely to
          refuse an overlap. The warning says that it is a guess, and is not given
          for an overlap that the tenant already has.
        - tenable_review module and role - a second review on one day lists the changes
          since the same earlier review as the first did. That review is kept as ``earlier/review.json``.
        - tenable_review module and role - any successful change of an account within
          the period, such as a new role or a two-factor reset, keeps ``disable_dormant``
          from disabling it.
        - tenable_user_password, tenable_user, tenable_users - Tenable refuses a current
          or former password. That refusal now counts as a success after a lost reply,
          and otherwise as no change, with a warning. The task fails if the account
          was to be unlocked or the receipt shows that another password is current.
          Give a new password then.
        - tenable_users module and tenable_sync role - a listed account that is disabled
          no longer gains a role, a group or any other change. To change it while
          it stays disabled, use ``tenable_user``.
        - 'tenable_users module and tenable_sync role - a stale list no longer gives
          a new account to a leaver who was deleted. For a rehire, run the onboard
          playbook, or give the entry ``enabled: true`` and set ``reenable``. A deletion
          that only the activity log shows appears in the plan as a line with the
          action ``hold``.'
        - tenable_users module and tenable_sync role - with ``prune``, a new username
          that has the email of an unlisted account fails for that person, instead
          of disabling one account and creating another. Name the pair in ``renamed``.
      minor_changes:
        - A 401 or 403 now names the tenant's address allow-list as a possible cause.
        - A role that runs several times on a host lists every result under ``runs``
          in its report. In a loop, the report's own lists and counts cover all the
          runs.
        - 'AWX - ``extensions/awx/setup.yml`` sets up AWX and can be run again: it
          keeps the credential, pending approvals, the branch, variables and surveys.
          It needs the ``awx.awx`` collection. ``extensions/awx/configuration.yml``
          holds the same definition for ``infra.aap_configuration``, and ``resources.yml``
          is generated from it.'
        - AWX - the credential type has the field *Tenant*. AWX does not let a type
          that is in use gain a field, so on an existing installation set the host
          variable ``tenable_tenant`` instead.
        - AWX - the offboarding surveys offer ``hand_over``.
        - AWX - the workflow *Tenable apply with approval* plans a tenant file, waits
          for approval and applies that plan.
        - All modules run inside Ansible's worker when a process of their own would
          behave no differently, and the items of a loop share one read of the user
          list. Set ``TENABLE_IN_PROCESS=false`` to run them in the usual way.
        - All modules, roles and the event source accept ``tenant`` (``TENABLE_TENANT``,
          ``tenable_tenant``). With the keys of any other tenant, they fail before
          a change.
        - Each role's README lists its variables with their types, the connection
          variables and an example.
        - Every list answer of a role is split at line breaks, commas and semicolons.
        - Every summary ends with a line that names the tenant.
        - The collection now ships its sandbox, a stand-in for Tenable that listens
          on loopback only. Start it with ``ansible-playbook accessops.tenable.sandbox``,
          and give ``tenable_sandbox_from`` an export to rehearse on a copy of your
          own tenant.
        - The new module ``tenable_user_objects`` hands a user's scans, remediation
          scans, web app scans, web app templates and shared collections to a successor,
          so that disabling the user stops no scan. It saves each configuration, reads
          it back, and fails if anything but the owner changed. Impersonation, which
          it needs for scans, is unconfirmed against a live tenant.
        - The playbooks ``export`` and ``apply`` keep a tenant's users, groups, custom
          roles, permissions and their tags in one YAML file, with one plan for all
          of them, a plan in Markdown for a pull request, and a check for drift. The
          file's JSON Schema is ``extensions/schemas/tenant.schema.json``.
        - roster lookup - a JSON file is parsed one person at a time, which takes
          much less memory.
        - roster lookup - add ``rules``, with which directory groups, departments
          or titles decide who has access, the role and the groups, and ``explain``,
          with which each entry names the column behind its fields.
        - roster lookup - add ``values``, ``only``, ``skip`` and ``date_order``, so
          that any file can be read without editing it. ``columns`` can now ignore
          one column by its header.
        - roster lookup - read the columns ``expires``, ``elevated_role`` and ``elevated_until``.
        - roster lookup - read the exports of Entra ID, Microsoft 365, Active Directory,
          Okta, Google Workspace, JumpCloud, OneLogin, SCIM, Workday, BambooHR, HiBob,
          Rippling, Personio and Tenable as they come. That includes LDIF, JSON Lines,
          a list under any one key, nested names and emails, and headers such as ``Status
          [READ ONLY]``.
        - tenable_offboard - ``audited`` is an option of the module, and ``require_audit``
          makes a blank one fail.
        - tenable_offboard - ``hand_over`` moves each leaver's scans to the successor
          just before the disable, so that they keep running during the grace period.
        - tenable_offboard - ``protected`` names accounts that an email address never
          matches.
        - tenable_offboard - ``users`` also takes UUIDs, ``Name <address>`` and the
          dictionaries of the ``roster`` lookup.
        - tenable_offboard - a run that only audits shows what would block the deletion,
          what the successor would get, and which scans would lose their embedded
          credentials. The result has ``blockers``, ``successor_gets``, ``moved``
          and ``left`` for each entry, and ``tenant``.
        - tenable_user - add ``expires``, ``elevated_role``, ``elevated_until`` and
          ``source``, so that any entry of the ``roster`` lookup can be the task's
          arguments. No account is created for an entry that has expired or that comes
          from a disabled row. ``tenable_onboard`` gives such an entry nothing.
        - tenable_user, tenable_users - a deletion with a successor warns of the scans
          that lose their embedded credentials. Check mode gives the same warning,
          in time to convert them to managed ones. If an outage keeps the scans from
          being read, the deletion is refused unless ``waive`` has ``unreadable``.
        - tenable_user_objects_info - also lists web app templates, shared collections
          and remediation scans, and with ``include_embedded_credentials`` the credentials
          that deleting a scan's owner destroys.
        - tenable_users module and tenable_sync role - add ``renamed``, ``managed_groups``,
          ``max_new_administrators``, ``require_plan`` and ``plan_file``. The summary
          names every new administrator, and each line of a roster's plan names the
          rule or column behind it.
        - tenable_users module and tenable_sync role - an entry can have ``expires``,
          or ``elevated_role`` with ``elevated_until``, so that a scheduled sync ends
          access on time. The summary lists what ends in the next 14 days.
        - tenable_verify - prints and returns the value to use for ``tenant``, and
          with ``hand_over`` tries a handover on an unscheduled scan of its own making.
      release_summary: This release keeps a whole tenant in one file, hands over what
        a leaver owns, reads rosters straight from a directory's export, and ships
        a sandbox to rehearse on. Playbooks written for 1.0.0 keep working. Some runs
        that used to give a wrong result now stop and say why, so read the fixes before
        you upgrade.
      security_fixes:
        - A role's answer with nested YAML aliases is refused at once, where it could
          take minutes to expand.
        - AWX - the path of a roster from a survey can no longer lead outside the
          project. If your rosters are on a volume, list its folder in the inventory
          variable ``tenable_awx_input_dirs``.
        - roster lookup - YAML whose aliases multiply into a huge amount of data is
          refused at once, in a file or in an option.
        - tenable_offboard - a password in an entry of ``users`` is no longer printed
          or logged.
    fragments:
      - 1.1.0.yml
      - awx-setup.yml
      - deletion-embedded-credentials.yml
      - handover-objects.yml
      - offboard-leavers.yml
      - release-sandbox.yml
      - roster-exports.yml
      - runtime-one-way-to-run.yml
      - sync-over-time.yml
      - tenantfile-export-apply.yml
      - users-passwords-and-onboarding.yml
    modules:
      - description: Make a Tenable tenant match a tenant file
        name: tenable_apply
        namespace: ''
      - description: Write a Tenable tenant's users and access as one YAML file
        name: tenable_export
        namespace: ''
      - description: Create, change or delete a Tenable asset tag
        name: tenable_tag
        namespace: ''
      - description: List Tenable asset tags
        name: tenable_tag_info
        namespace: ''
      - description: Hand a Tenable user's scans and other objects to a successor
        name: tenable_user_objects
        namespace: ''
    objects:
      role:
        - description: Make a Tenable tenant match a file
          name: tenable_apply
          namespace: null
        - description: Write a Tenable tenant as one file
          name: tenable_export
          namespace: null
        - description: Start or stop a stand\-in for Tenable, to rehearse on
          name: tenable_sandbox
          namespace: null
    plugins:
      lookup:
        - description: Give a play the hosts that :literal:`tenable\_hosts` names,
            or fail
          name: tenant_hosts
          namespace: null
    release_date: '2026-12-23'
  1.2.0:
    changes:
      breaking_changes:
        - API keys - a ``dest`` that is encrypted with ``ansible-vault`` is refused
          even with ``force``. Pass the file's content as ``saved``, and encrypt the
          ``key_record`` that comes back.
        - 'Deleting a user - ``tenable_users`` refuses ``state: absent`` for a ``protected``
          account. Take the account out of ``protected``.'
        - 'Deleting a user - an account that was already disabled when ``state: absent``
          deleted it counts as a leaver''s, so a list does not create it again. Onboard
          the person, or name them in ``reenable``.'
        - Deleting a user - it is refused, in check mode too, if the successor's role
          may not own what is handed on. Name a successor with a higher role.
        - Groups - the names ``accessops break-glass`` and ``accessops keys revoked``,
          and dated names that begin with ``accessops left`` or ``accessops lent``,
          are reserved. No list or tenant file can give such a group, and no module
          takes access from a member of the first. Rename a group of yours that has
          such a name.
        - Handing over scans - ``tenable_user_objects`` fails if Tenable refuses to
          act as the owner, as it may for a disabled user. Enable the user first,
          change the owner in Tenable, or leave scans out of ``kinds``.
        - Handing over scans - a scan that targets tags and has never had its IP Selection
          saved stays with its owner, since saving it can change which addresses it
          covers. Save it in Tenable, or add ``tag_targets`` to ``waive``.
        - Limits - closing someone's last way to sign in, disabling their custom role,
          or taking ``ACCESS_CONTROL.MANAGE`` from it counts for ``max_removals``,
          which is 10 for a sync or an apply. If the plan is meant, raise the limit.
          Shutting out the last administrator in those ways is always refused, so
          promote someone first.
        - Limits - whoever gets a role that can manage access counts for ``max_new_administrators``,
          also when the privilege is added to a role that they hold. If that is meant,
          raise the limit.
        - Offboarding - ``hand_over`` without a valid successor fails also when the
          leaver's scans cannot be listed. Name an enabled successor.
        - Offboarding - a leaver who keeps something that ``hand_over`` was to move,
          outside the trash, is ``blocked`` on every run and is not deleted. That
          includes someone who was disabled before the run. Move the objects, or add
          ``unmoved_scans`` to ``waive``.
        - Offboarding - a row that says that the person is active, or whose last day
          is still to come, is left alone and fails the run. Set ``active_rows`` to
          ``skip`` for a list of all staff, or to ``offboard`` for a list of leavers
          that lags.
        - Offboarding - an account that was enabled or used since it was offboarded,
          or created after the row's last day, is disabled but not handed over or
          deleted, and the run fails. If it is the leaver's, list it by its UUID or
          approve it through ``audited``.
        - 'Offboarding - with ``evidence_kept: false``, as on AWX without a volume,
          the grace period counts from a mark in the tenant. A leaver who was disabled
          before the upgrade waits the whole period again; to delete them sooner,
          run once with a lower ``grace_days``. If the mark cannot be written, the
          account is disabled and not deleted, so run again.'
        - Onboarding - the task fails for an entry whose account has been used and
          has another given name, even if the email is the same. If it is the same
          person, change the name with ``tenable_user`` first. Otherwise choose another
          username.
        - Onboarding and sync - a new username with a typographic apostrophe is refused,
          as one with a plain apostrophe is. Correct it, or ``skip`` the row.
        - 'Passwords - a password that Tenable refuses for another cause than reuse,
          such as a list of breached passwords, fails the task. So does a refusal
          that names no cause under ``update_password: always``, unless the receipt
          shows that the password is the current one. Give another password.'
        - Several tenants - a playbook fails if ``--limit`` names a tenant's host
          that it would not run for, as ``--limit eu,localhost`` does. Choose tenants
          with ``-e tenable_hosts=PATTERN``.
        - 'Several tenants - a task fails if it is delegated to a host whose variables
          name another tenant than the task would use. Run the play on the host that
          you mean. ``delegate_to: localhost`` is not affected.'
        - Sync - ``tenable_user`` in a loop over a roster warns instead of enabling
          a disabled account or making a deleted leaver again. For a rehire, name
          the person in a task of its own, or onboard them.
        - 'Sync - a rule that only leavers match counts as matching nobody, so a plan
          that takes access away is refused. So does one of a rule''s several names
          that matches nobody, if the plan takes access from people whom no rule matches.
          Correct the rule, or give it ``may_be_empty: true``.'
        - Sync - a saved ``uri`` result whose ``link`` names another page is one page
          of several, so ``prune`` is refused. The result of a failed or skipped task
          is always refused. Fetch every page, and give them in one list.
        - Sync - the run fails for a person who would become an administrator through
          a cell that was parted at a comma or a bar, or through a name or a pattern
          such as ``CN=Admins,*`` that fits two groups. Set ``separator``, or give
          the rule the group's whole distinguished name.
        - Sync - two rows with one address and different employee IDs are two people,
          so the leaver's account is disabled and the run fails for the newcomer,
          even if ``only`` drops the leaver's row. Give them another username. For
          a rehire with a new ID, ``skip`` the old row by its employee ID.
        - Sync - with ``prune``, the run fails for a new username whose ``aliases``,
          ``emails`` or ``proxyAddresses`` name an unlisted account. Set ``renamed``,
          or offboard that account.
        - Sync - with ``rules``, ``only`` or ``skip``, an entry with a ranged attribute
          such as ``member;range=0-1499`` is refused in JSON and YAML as it is in
          LDIF, because members are missing. Search without that attribute.
        - Tenant file - ``export`` does not replace a file that it cannot read and
          that has ``expires``, ``elevated_role``, ``elevated_until``, ``mfa_required``
          or ``two_factor``. Correct the YAML, install PyYAML for the module's Python,
          or move the file away.
        - 'Tenant file - the export of a tenant that limits its API to some addresses
          has ``version: 2``, which 1.1.0 refuses. Upgrade every machine that applies
          it.'
        - Tenant file - with ``permissions`` in ``prune``, ``fail_on_drift`` fails
          if the file lacks a permission that Tenable made for a tag's owner and that
          grants ``CanView`` or ``CanScan``. Export again, or name it in ``protected``.
          ``prune`` never deletes it.
        - 'Tenant file - with ``users`` in ``prune``, ``apply`` fails for a new entry
          that looks like a renamed account which it would disable. For the same person
          set ``renamed``. For another, list the old account with ``enabled: false``.'
      bugfixes:
        - A change to a user's ways to sign in does not lift a demand for MFA that
          someone made by hand.
        - 'A loop or a long run does not write back a setting that someone changed
          after the run had read it. For that, a change of a user''s role, name or
          email takes two requests instead of one. In a loop, ``enabled: false`` does
          not report ``ok`` for an account that was enabled in the meantime.'
        - Offboarding - a change to a scan that an interrupted handover did not read
          back is reported by the next handover or offboarding.
        - Offboarding - target groups are also looked for under ``/target-groups/true``,
          so a 404 from the bare path is not taken for owning none.
        - 'Offboarding - with ``evidence_kept: false``, a grace period could end at
          once, because it counted from an older change than the disable.'
        - 'Offboarding - with ``evidence_kept: false``, a run that changes nothing
          in the tenant reports no change.'
        - Reviews - holders of a custom role that manages access count as administrators,
          and allowing single sign-on for an account that had only the API is reported
          as a change.
        - Reviews - the printed page repeats its column headings, names every administrator
          and follows the filters. The search finds whole names of roles, groups and
          findings, and letters such as the Danish o and the German sharp s.
        - Reviews - the record of whom ``disable_dormant`` disabled or spared outlasts
          later reviews.
        - 'Rosters - ``columns: {permissions: false}`` ignores only that column, so
          a ``role`` column beside it is read. Set ``role: false`` to ignore both.'
        - Rosters - a cell that holds a list as Python prints it is read whole when
          one of its names has an apostrophe.
        - Rosters - spaces and escapes in a distinguished name make no difference
          to a match, and a complete ``ldapsearch -L`` is not taken for one page of
          several.
        - Sync - a deletion is put on record in ``state_dir`` before its request,
          so a run that is killed cannot lose it.
        - Sync - someone whose row says that they have left is disabled even while
          a rule matches nobody, or another row has a username that Tenable cannot
          take. The limits and ``expected_plan`` still hold everything.
        - Tags - the permission that Tenable makes for a tag's owner does not stop
          the tag's deletion or pruning, unless it has been widened.
        - Tenant file - ``export`` writes a user's ordinary role while another is
          lent, and every editable permission that grants ``CanView`` or ``CanScan``,
          whatever its name.
        - Tenant file - a group's ``members`` do not take the group from a ``protected``
          account, Identity Exposure's or the key's own, unless the file lists that
          account.
        - The progress of a long run goes on to its total.
        - The report of a role that ran in a loop does not count runs from before
          that loop.
      major_changes:
        - Access reviews end in decisions. With ``reviewer``, the review writes a
          sheet for each manager. The new ``certify`` applies what they send back,
          and writes the proof for the auditor. With ``roster``, the review compares
          the tenant with the staff list, and shows whether each leaver lost access
          in time.
        - Break-glass accounts, loans and leavers are marked in the tenant as groups,
          so jobs on empty disks do not undo each other. Results list these under
          ``marks`` and not ``groups``. ``docs/together.md`` has the recommended set-up.
        - Every module and role takes ``journal``, a file that gets one line of JSON
          for each change that is made or tried, and ``ticket``, which is kept in
          the journal, evidence and plan files. A role's report has the same entries.
        - Every write passes one set of safety rules, which ``docs/safety.md`` shows
          by module. A plan that was approved under 1.1.0 keeps its id, unless a correction
          in this release changes the plan itself.
        - The new ``contain`` shuts every way into a stolen account, and reports what
          the account did and which others to contain.
        - '``elevate`` lends a role with ``duration`` or ``until``. The new ``expire``,
          and any sync or apply, ends the loans that are due, those of ``elevated_role``
          included.'
      minor_changes:
        - API allow list - ``tenable_api_allow_list``, its ``_info`` twin and the
          tenant file's ``api_allow_list`` limit the API to known addresses.
        - 'API keys - ``saved`` keeps keys in a secrets store instead of a file, and
          ``examples/keys`` has playbooks for HashiCorp Vault and AWX. ``state: revoked``
          ends a user''s keys, and offboarding''s ``revoke_keys`` a leaver''s. A ``force``
          that replaces nothing says how to.'
        - AWX - the surveys ask for a ticket, and that of ``elevate`` for a duration.
          A newly created offboarding survey limits a run to ten accounts, with a
          grace period of 30 days where there is no approval. Existing surveys keep
          their defaults.
        - AWX - there are new templates for ``apply``, ``certify``, ``contain``, ``export``,
          ``verify`` and ``expire``, the last with a schedule. Commit the new files
          of ``extensions/awx/project`` before you run the set-up. It says why a step
          fails when a plan is not empty, and what to do if the credential has no
          field Tenant.
        - Limits - offboarding takes ``max_removals``, ``elevate`` and ``onboard``
          take ``max_new_administrators``, and sync and apply take ``max_lost_memberships``.
          All are off until you set them. Without a limit, an offboarding of more
          than ten accounts and a third of the tenant warns.
        - Offboarding - ``hand_over_seconds`` sets the time for handovers. Check mode
          shows what would be left when it runs out, and warns that Tenable may refuse
          to move the scans of an owner below Scan Manager.
        - Offboarding - the evidence says when access ended and how that is known,
          and keeps the last day and each earlier offboarding. A deletion that rests
          on a match by email alone is warned of beforehand.
        - Output - each role prints one summary, with the outcome first and the plan
          last. The task ``Summary`` takes the place of ``Show the plan``, and is
          the one that fails. A run of a few seconds prints no progress.
        - Reviews - the page shows each user's permissions and how they get each,
          advises on each idle account, lists gains of privilege first, and filters
          by role, group and status. It reports a change of an account's type.
        - Rosters - ``memberOf`` also finds groups whose entries name a person in
          ``member``, ``uniqueMember`` or ``memberUid``. ``nested_groups`` follows
          groups within groups and Active Directory's primary group, and ``separator``
          says what parts a cell.
        - Rosters - ``pwdAccountLockedTime``, ``pwdEndTime``, ``sambaAcctFlags``,
          lists of one value and csvde's hexadecimal text are read. An export of Active
          Directory that has no status gets a warning, and harmless attributes get
          none.
        - Rosters - the filter ``roster`` and the variable ``tenable_sync_data`` read
          a registered result, a list of pages or hostvars, with no file in between.
        - Sync and apply - ``reenable`` also takes a list of usernames. The summary
          counts lost memberships and names each listed administrator whom no rule
          makes one. A plan file names its tenant and its time.
        - Sync and apply are much quicker on large tenants, sync takes less memory,
          and their time grows in proportion to the tenant.
        - Tenant file - ``apply`` takes a host's own file, such as ``tenant.emea.yml``,
          if there is no ``tenant.yml``. ``only_expired`` carries out only what has
          run out. Copy the GitHub workflow again to get that daily step.
        - 'Tenant file - ``export`` takes ``users``, so that the file can own the
          service accounts while a directory owns everyone else. Such a file has ``version:
          2``. An export keeps ``expires``, the ``elevated_`` keys, ``mfa_required``
          and ``two_factor`` from the file that it replaces, and names what it drops.'
        - The manual has a front page ordered by task, a getting-started page and
          a runbook for incidents.
        - The sandbox has the API allow list and the permission of a tag's owner,
          and logs source addresses and impersonation.
        - Verify - it starts with whether the keys are ready for use, and prints its
          questions about the API only with ``show_findings``. It tries a mark, and
          a handover by an owner below Scan Manager. It and the review point out a
          tenant in which no administrator can log in without single sign-on.
        - Warnings - every disable names the scheduled scans that stop with it. A
          task warns when it takes access from a listed ``protected`` account, brings
          back someone who may have been offboarded, gives a disabled account a group,
          a permission or a password, or prunes and creates accounts with one full
          name. A role warns of a ``tenable_ROLE_`` variable that it does not have.
      release_summary: This release adds certified access reviews, containment of
        a stolen account, lent roles, break-glass accounts, a journal of every change
        and the API allow list, and puts every write under one set of safety rules.
        Playbooks and stored files of 1.0.0 and 1.1.0 keep working. Some runs that
        used to pass with a wrong or unsafe result now stop. They are listed first,
        each with what to do. If a directory's groups decide who is an administrator,
        read the security fixes too.
      security_fixes:
        - Anyone who could name a directory group, such as ``Admins | Newsletter``,
          ``Admins, Former`` or ``Admins`` in another place, could match a roster's
          rule for ``Admins`` and become an administrator. Check who your administrators
          are, and name each group that gives a high role by its whole distinguished
          name.
        - The manual's Entra ID recipe put the names and the object IDs of groups
          in one column, so anyone who could give a group the administrators' ID as
          its name could become an administrator. If you use that recipe, replace
          it with the one in ``docs/directories.md``, and check who your administrators
          are.
    fragments:
      - 1.2.0.yml
    modules:
      - description: Show the result of one of this collection's roles, and fail if
          the role did
        name: role_summary
        namespace: ''
      - description: Limit the addresses from which Tenable's API can be used
        name: tenable_api_allow_list
        namespace: ''
      - description: List the addresses from which Tenable's API can be used
        name: tenable_api_allow_list_info
        namespace: ''
      - description: Apply the decisions of an access review, and write the proof
        name: tenable_certify
        namespace: ''
      - description: Shut every way into stolen Tenable accounts, and report what
          they did
        name: tenable_contain
        namespace: ''
      - description: End the loans of roles that are due
        name: tenable_expire
        namespace: ''
    objects:
      role:
        - description: Apply and certify the decisions of a review
          name: tenable_certify
          namespace: null
        - description: Contain stolen Tenable accounts
          name: tenable_contain
          namespace: null
        - description: End the loans of Tenable roles that are due
          name: tenable_expire
          namespace: null
    plugins:
      filter:
        - description: Read a roster of people from a task's result or other data
          name: roster
          namespace: null
    release_date: '2026-12-24'
