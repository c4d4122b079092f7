major_changes:
  - Break-glass accounts, lent roles and leavers are marked in the tenant, as membership of groups whose names begin with
    ``accessops``, so that jobs on empty disks do not undo each other. The page "Running it all together" has the set-up.
breaking_changes:
  - tenable_offboard - with ``evidence_kept=false``, as on AWX without a volume, the grace period counts from a mark in the
    tenant. A leaver who was disabled before the upgrade gets one in the first run, and waits the whole period from then.
    To delete such a leaver sooner, run once with a lower ``grace_days``.
  - tenable_offboard - with ``evidence_kept=false``, nobody is deleted whose mark cannot be written. Run again.
  - No module disables, deletes or demotes a member of a group called ``accessops break-glass``, and no list or tenant file
    can give a group that has a mark's name. Rename such a group if it is not meant that way.
minor_changes:
  - tenable_elevate - ``duration`` and ``until`` lend a role. ``elevated_role`` in a list writes the same mark, so that loan
    ends although its row has gone.
  - tenable_expire - a new module, role and playbook that end the loans that are due. Any sync or apply ends them too.
  - tenable_users, tenable_apply - ``reenable`` also takes a list of usernames, whose entries need not say ``enabled``.
  - tenable_apply - ``only_expired`` carries out only what ``expires`` and ``elevated_until`` have ended. The daily job of
    the GitHub workflow uses it. Copy the workflow again to get that step.
  - tenable_user, tenable_user_info, tenable_group_info, tenable_offboard, user_changes - ``marks`` lists the marks, which
    ``groups`` leaves out.
  - tenable_offboard - the evidence has ``ticket`` and ``deletion_ticket``.
  - tenable_verify - tries a mark on the spare account, and warns if no administrator can log in without single sign-on.
  - AWX - the template "Tenable expire" runs every 15 minutes, and the survey of "Tenable elevate" asks for a duration.
bugfixes:
  - tenable_offboard - with ``evidence_kept=false``, a grace period could end at once if the activity log showed an older
    change and not the disable.
