breaking_changes:
  - tenable_offboard - a row that says that the person is active, or whose last day is still to come, is left alone and
    fails the run. Set ``active_rows`` to ``skip`` for a list of all staff, or to ``offboard`` for a list of leavers that lags.
  - tenable_offboard - an account that was enabled or used since it was offboarded, or created after the row's last day, is
    disabled but not handed over or deleted. If it is the leaver's, list it by its UUID or approve it through ``audited``.
  - tenable_user, tenable_users, tenable_offboard - a deletion is refused, in check mode too, if the successor's role may not
    own what is handed on. Name a successor with a higher role.
  - tenable_users - an entry with ``state=absent`` for a ``protected`` account stops the task. Take it out of ``protected``.
  - tenable_users - an account that was already disabled when ``state=absent`` deleted it counts as a leaver's, so a list does
    not create it again. Onboard the person, or give the entry ``enabled=true`` and set ``reenable``.
  - tenable_onboard - the task fails for an entry whose account has been used and has another given name, even if the email
    is the same. If it is the same person, change the name with ``tenable_user`` first.
minor_changes:
  - tenable_offboard - ``max_removals`` stops a list that is too long before its first change. Without it, a run that
    disables more than ten accounts and a third of the tenant warns.
  - tenable_offboard - a deletion that rests on a match by email alone is warned of in every run that leads up to it.
  - tenable_offboard - the evidence has ``access_ended``, ``last_day`` and ``earlier_offboardings``.
  - roster lookup - an entry's ``source`` has ``active`` and ``last_day`` where ``enabled`` and ``expires`` do not say them.
  - AWX - a newly created offboarding survey limits a run to ten accounts, and the template without an approval has a grace
    period of 30 days. Existing surveys keep their questions and defaults.
bugfixes:
  - tenable_offboard, tenable_verify - a ``user.update`` event counts as a change although Tenable gives it the ``crud`` of a
    creation. With ``evidence_kept=false``, the grace period could count from a much older change.
  - tenable_users - a deletion is put on record in ``state_dir`` before its request, so a run that is killed cannot lose it.
