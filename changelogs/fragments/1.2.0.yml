---
release_summary: >-
  This release adds certified access reviews, containment of a stolen account, lent roles, break-glass accounts, a
  journal of every change and the API allow list, and puts every write under one set of safety rules. Playbooks and
  stored files of 1.0.0 and 1.1.0 keep working. Some runs that used to pass with a wrong or unsafe result now stop. They
  are listed first, each with what to do. If a directory's groups decide who is an administrator, read the security
  fixes too.
breaking_changes:
  - >-
    Offboarding - a row that says that the person is active, or whose last day is still to come, is left alone and fails
    the run. Set ``active_rows`` to ``skip`` for a list of all staff, or to ``offboard`` for a list of leavers that
    lags.
  - >-
    Offboarding - an account that was enabled or used since it was offboarded, or created after the row's last day, is
    disabled but not handed over or deleted, and the run fails. If it is the leaver's, list it by its UUID or approve it
    through ``audited``.
  - >-
    Offboarding - a leaver who keeps something that ``hand_over`` was to move, outside the trash, is ``blocked`` on
    every run and is not deleted. That includes someone who was disabled before the run. Move the objects, or add
    ``unmoved_scans`` to ``waive``.
  - >-
    Offboarding - with ``evidence_kept: false``, as on AWX without a volume, the grace period counts from a mark in the
    tenant. A leaver who was disabled before the upgrade waits the whole period again; to delete them sooner, run once
    with a lower ``grace_days``. If the mark cannot be written, the account is disabled and not deleted, so run again.
  - >-
    Handing over scans - ``tenable_user_objects`` fails if Tenable refuses to act as the owner, as it may for a disabled
    user. Enable the user first, change the owner in Tenable, or leave scans out of ``kinds``.
  - >-
    Handing over scans - a scan that targets tags and has never had its IP Selection saved stays with its owner, since
    saving it can change which addresses it covers. Save it in Tenable, or add ``tag_targets`` to ``waive``.
  - >-
    Deleting a user - it is refused, in check mode too, if the successor's role may not own what is handed on. Name a
    successor with a higher role.
  - >-
    Deleting a user - ``tenable_users`` refuses ``state: absent`` for a ``protected`` account. Take the account out of
    ``protected``.
  - >-
    Deleting a user - an account that was already disabled when ``state: absent`` deleted it counts as a leaver's, so a
    list does not create it again. Onboard the person, or name them in ``reenable``.
  - >-
    Onboarding - the task fails for an entry whose account has been used and has another given name, even if the email
    is the same. If it is the same person, change the name with ``tenable_user`` first. Otherwise choose another
    username.
  - >-
    Onboarding and sync - a new username with a typographic apostrophe is refused, as one with a plain apostrophe is.
    Correct it, or ``skip`` the row.
  - >-
    Passwords - a password that Tenable refuses for another cause than reuse, such as a list of breached passwords,
    fails the task. So does a refusal that names no cause under ``update_password: always``, unless the receipt shows
    that the password is the current one. Give another password.
  - >-
    Sync - the run fails for a person who would become an administrator through a cell that was parted at a comma or a
    bar, or through a name or a pattern such as ``CN=Admins,*`` that fits two groups. Set ``separator``, or give the
    rule the group's whole distinguished name.
  - >-
    Sync - a rule that only leavers match counts as matching nobody, so a plan that takes access away is refused. So
    does one of a rule's several names that matches nobody, if the plan takes access from people whom no rule matches.
    Correct the rule, or give it ``may_be_empty: true``.
  - >-
    Sync - two rows with one address and different employee IDs are two people, so the leaver's account is disabled and
    the run fails for the newcomer, even if ``only`` drops the leaver's row. Give them another username. For a rehire
    with a new ID, ``skip`` the old row by its employee ID.
  - >-
    Sync - with ``prune``, the run fails for a new username whose ``aliases``, ``emails`` or ``proxyAddresses`` name an
    unlisted account. Set ``renamed``, or offboard that account.
  - >-
    Sync - a saved ``uri`` result whose ``link`` names another page is one page of several, so ``prune`` is refused. The
    result of a failed or skipped task is always refused. Fetch every page, and give them in one list.
  - >-
    Sync - ``tenable_user`` in a loop over a roster warns instead of enabling a disabled account or making a deleted
    leaver again. For a rehire, name the person in a task of its own, or onboard them.
  - >-
    Limits - closing someone's last way to sign in, disabling their custom role, or taking ``ACCESS_CONTROL.MANAGE``
    from it counts for ``max_removals``, which is 10 for a sync or an apply. If the plan is meant, raise the limit.
    Shutting out the last administrator in those ways is always refused, so promote someone first.
  - >-
    Limits - whoever gets a role that can manage access counts for ``max_new_administrators``, also when the privilege
    is added to a role that they hold. If that is meant, raise the limit.
  - >-
    Tenant file - with ``users`` in ``prune``, ``apply`` fails for a new entry that looks like a renamed account which
    it would disable. For the same person set ``renamed``. For another, list the old account with ``enabled: false``.
  - >-
    Tenant file - with ``permissions`` in ``prune``, ``fail_on_drift`` fails if the file lacks a permission that Tenable
    made for a tag's owner and that grants ``CanView`` or ``CanScan``. Export again, or name it in ``protected``.
    ``prune`` never deletes it.
  - >-
    Tenant file - ``export`` does not replace a file that it cannot read and that has ``expires``, ``elevated_role``,
    ``elevated_until``, ``mfa_required`` or ``two_factor``. Correct the YAML, install PyYAML for the module's Python, or
    move the file away.
  - >-
    Tenant file - the export of a tenant that limits its API to some addresses has ``version: 2``, which 1.1.0 refuses.
    Upgrade every machine that applies it.
  - >-
    Several tenants - a task fails if it is delegated to a host whose variables name another tenant than the task would
    use. Run the play on the host that you mean. ``delegate_to: localhost`` is not affected.
  - >-
    Several tenants - a playbook fails if ``--limit`` names a tenant's host that it would not run for, as ``--limit
    eu,localhost`` does. Choose tenants with ``-e tenable_hosts=PATTERN``.
  - >-
    API keys - a ``dest`` that is encrypted with ``ansible-vault`` is refused even with ``force``. Pass the file's
    content as ``saved``, and encrypt the ``key_record`` that comes back.
  - >-
    Groups - the names ``accessops break-glass`` and ``accessops keys revoked``, and dated names that begin with
    ``accessops left`` or ``accessops lent``, are reserved. No list or tenant file can give such a group, and no module
    takes access from a member of the first. Rename a group of yours that has such a name.
  - >-
    Offboarding - ``hand_over`` without a valid successor fails also when the leaver's scans cannot be listed. Name an
    enabled successor.
  - >-
    Sync - with ``rules``, ``only`` or ``skip``, an entry with a ranged attribute such as ``member;range=0-1499`` is
    refused in JSON and YAML as it is in LDIF, because members are missing. Search without that attribute.
security_fixes:
  - >-
    Anyone who could name a directory group, such as ``Admins | Newsletter``, ``Admins, Former`` or ``Admins`` in
    another place, could match a roster's rule for ``Admins`` and become an administrator. Check who your administrators
    are, and name each group that gives a high role by its whole distinguished name.
  - >-
    The manual's Entra ID recipe put the names and the object IDs of groups in one column, so anyone who could give a
    group the administrators' ID as its name could become an administrator. If you use that recipe, replace it with the
    one in ``docs/directories.md``, and check who your administrators are.
major_changes:
  - >-
    Access reviews end in decisions. With ``reviewer``, the review writes a sheet for each manager. The new ``certify``
    applies what they send back, and writes the proof for the auditor. With ``roster``, the review compares the tenant
    with the staff list, and shows whether each leaver lost access in time.
  - >-
    The new ``contain`` shuts every way into a stolen account, and reports what the account did and which others to
    contain.
  - >-
    ``elevate`` lends a role with ``duration`` or ``until``. The new ``expire``, and any sync or apply, ends the loans
    that are due, those of ``elevated_role`` included.
  - >-
    Break-glass accounts, loans and leavers are marked in the tenant as groups, so jobs on empty disks do not undo each
    other. Results list these under ``marks`` and not ``groups``. ``docs/together.md`` has the recommended set-up.
  - >-
    Every module and role takes ``journal``, a file that gets one line of JSON for each change that is made or tried,
    and ``ticket``, which is kept in the journal, evidence and plan files. A role's report has the same entries.
  - >-
    Every write passes one set of safety rules, which ``docs/safety.md`` shows by module. A plan that was approved under
    1.1.0 keeps its id, unless a correction in this release changes the plan itself.
minor_changes:
  - >-
    API allow list - ``tenable_api_allow_list``, its ``_info`` twin and the tenant file's ``api_allow_list`` limit the
    API to known addresses.
  - >-
    API keys - ``saved`` keeps keys in a secrets store instead of a file, and ``examples/keys`` has playbooks for
    HashiCorp Vault and AWX. ``state: revoked`` ends a user's keys, and offboarding's ``revoke_keys`` a leaver's. A
    ``force`` that replaces nothing says how to.
  - >-
    AWX - there are new templates for ``apply``, ``certify``, ``contain``, ``export``, ``verify`` and ``expire``, the
    last with a schedule. Commit the new files of ``extensions/awx/project`` before you run the set-up. It says why a
    step fails when a plan is not empty, and what to do if the credential has no field Tenant.
  - >-
    AWX - the surveys ask for a ticket, and that of ``elevate`` for a duration. A newly created offboarding survey
    limits a run to ten accounts, with a grace period of 30 days where there is no approval. Existing surveys keep their
    defaults.
  - >-
    Output - each role prints one summary, with the outcome first and the plan last. The task ``Summary`` takes the
    place of ``Show the plan``, and is the one that fails. A run of a few seconds prints no progress.
  - >-
    Limits - offboarding takes ``max_removals``, ``elevate`` and ``onboard`` take ``max_new_administrators``, and sync
    and apply take ``max_lost_memberships``. All are off until you set them. Without a limit, an offboarding of more
    than ten accounts and a third of the tenant warns.
  - >-
    Offboarding - the evidence says when access ended and how that is known, and keeps the last day and each earlier
    offboarding. A deletion that rests on a match by email alone is warned of beforehand.
  - >-
    Offboarding - ``hand_over_seconds`` sets the time for handovers. Check mode shows what would be left when it runs
    out, and warns that Tenable may refuse to move the scans of an owner below Scan Manager.
  - >-
    Reviews - the page shows each user's permissions and how they get each, advises on each idle account, lists gains of
    privilege first, and filters by role, group and status. It reports a change of an account's type.
  - >-
    Rosters - ``memberOf`` also finds groups whose entries name a person in ``member``, ``uniqueMember`` or
    ``memberUid``. ``nested_groups`` follows groups within groups and Active Directory's primary group, and
    ``separator`` says what parts a cell.
  - >-
    Rosters - the filter ``roster`` and the variable ``tenable_sync_data`` read a registered result, a list of pages or
    hostvars, with no file in between.
  - >-
    Rosters - ``pwdAccountLockedTime``, ``pwdEndTime``, ``sambaAcctFlags``, lists of one value and csvde's hexadecimal
    text are read. An export of Active Directory that has no status gets a warning, and harmless attributes get none.
  - >-
    Sync and apply - ``reenable`` also takes a list of usernames. The summary counts lost memberships and names each
    listed administrator whom no rule makes one. A plan file names its tenant and its time.
  - >-
    Tenant file - ``export`` takes ``users``, so that the file can own the service accounts while a directory owns
    everyone else. Such a file has ``version: 2``. An export keeps ``expires``, the ``elevated_`` keys, ``mfa_required``
    and ``two_factor`` from the file that it replaces, and names what it drops.
  - >-
    Tenant file - ``apply`` takes a host's own file, such as ``tenant.emea.yml``, if there is no ``tenant.yml``.
    ``only_expired`` carries out only what has run out. Copy the GitHub workflow again to get that daily step.
  - >-
    Warnings - every disable names the scheduled scans that stop with it. A task warns when it takes access from a
    listed ``protected`` account, brings back someone who may have been offboarded, gives a disabled account a group, a
    permission or a password, or prunes and creates accounts with one full name. A role warns of a ``tenable_ROLE_``
    variable that it does not have.
  - >-
    Verify - it starts with whether the keys are ready for use, and prints its questions about the API only with
    ``show_findings``. It tries a mark, and a handover by an owner below Scan Manager. It and the review point out a
    tenant in which no administrator can log in without single sign-on.
  - >-
    Sync and apply are much quicker on large tenants, sync takes less memory, and their time grows in proportion to the
    tenant.
  - >-
    The manual has a front page ordered by task, a getting-started page and a runbook for incidents.
  - >-
    The sandbox has the API allow list and the permission of a tag's owner, and logs source addresses and impersonation.
bugfixes:
  - >-
    Offboarding - with ``evidence_kept: false``, a grace period could end at once, because it counted from an older
    change than the disable.
  - >-
    Offboarding - a change to a scan that an interrupted handover did not read back is reported by the next handover or
    offboarding.
  - >-
    Offboarding - target groups are also looked for under ``/target-groups/true``, so a 404 from the bare path is not
    taken for owning none.
  - >-
    Sync - someone whose row says that they have left is disabled even while a rule matches nobody, or another row has a
    username that Tenable cannot take. The limits and ``expected_plan`` still hold everything.
  - >-
    Sync - a deletion is put on record in ``state_dir`` before its request, so a run that is killed cannot lose it.
  - >-
    Rosters - spaces and escapes in a distinguished name make no difference to a match, and a complete ``ldapsearch -L``
    is not taken for one page of several.
  - >-
    Rosters - ``columns: {permissions: false}`` ignores only that column, so a ``role`` column beside it is read. Set
    ``role: false`` to ignore both.
  - >-
    Tenant file - a group's ``members`` do not take the group from a ``protected`` account, Identity Exposure's or the
    key's own, unless the file lists that account.
  - >-
    Tenant file - ``export`` writes a user's ordinary role while another is lent, and every editable permission that
    grants ``CanView`` or ``CanScan``, whatever its name.
  - >-
    Tags - the permission that Tenable makes for a tag's owner does not stop the tag's deletion or pruning, unless it
    has been widened.
  - >-
    Reviews - holders of a custom role that manages access count as administrators, and allowing single sign-on for an
    account that had only the API is reported as a change.
  - >-
    Reviews - the record of whom ``disable_dormant`` disabled or spared outlasts later reviews.
  - >-
    Reviews - the printed page repeats its column headings, names every administrator and follows the filters. The
    search finds whole names of roles, groups and findings, and letters such as the Danish o and the German sharp s.
  - >-
    A change to a user's ways to sign in does not lift a demand for MFA that someone made by hand.
  - >-
    A loop or a long run does not write back a setting that someone changed after the run had read it. For that, a
    change of a user's role, name or email takes two requests instead of one. In a loop,
    ``enabled: false`` does not report ``ok`` for an account that was enabled in the meantime.
  - >-
    The report of a role that ran in a loop does not count runs from before that loop.
  - >-
    Offboarding - with ``evidence_kept: false``, a run that changes nothing in the tenant reports no change.
  - >-
    The progress of a long run goes on to its total.
  - >-
    Rosters - a cell that holds a list as Python prints it is read whole when one of its names has an apostrophe.
