---
breaking_changes:
  - >-
    ``max_removals`` and the guard of the last administrator go by a change's effect. Closing someone's last way to sign
    in, disabling a custom role, and taking ``ACCESS_CONTROL.MANAGE`` from one are removals of each person affected. A
    sync or an apply that does this to more than ten people stops. If that is meant, raise ``max_removals``.
  - >-
    Whoever gets a role that can manage access counts for ``max_new_administrators``, also when the privilege is added to
    a role that they hold. If that is meant, raise the limit.
  - >-
    ``tenable_apply`` with ``prune=users`` fails for a new entry that looks like an account which it would disable, by its
    full name or, without names, as a service account or an owner of scans with the same role. It used to disable that
    account and make an empty one. For the same person set ``renamed``. For another, list the old account with
    ``enabled: false``.
  - >-
    ``tenable_user`` in a loop over the ``roster`` lookup or filter gives a disabled account nothing and does not make a
    deleted leaver again, but warns. For a rehire, name the person in a task of its own, or onboard them.
minor_changes:
  - >-
    Every write passes one set of safety rules. ``docs/safety.md`` shows which rule holds for which module. A plan that
    was approved under 1.1.0 keeps its id, unless a correction below changes the plan itself.
  - >-
    Every module and role takes ``journal``, a file that gets one line of JSON for each change that is made or tried, and
    ``ticket``, which is kept in the journal, evidence and plan files. A role's report has the same entries.
  - A plan file names its tenant and its time.
  - >-
    ``tenable_elevate`` and ``tenable_onboard`` take ``max_new_administrators``. ``tenable_users`` and ``tenable_apply``
    take ``max_lost_memberships``, and count lost memberships in their summary. These limits are off unless they are set.
  - Every disable names the scheduled scans that stop with it, in check mode too.
  - >-
    A task warns when a listed entry takes access from a ``protected`` account, when it enables or makes again someone
    who may have been offboarded, and when it gives a disabled account a group, a permission or a password.
bugfixes:
  - >-
    A group's ``members`` in a tenant file do not take the group from a ``protected`` account, Identity Exposure's or the
    key's own, unless the file lists that account.
  - A change to a user's ways to sign in does not lift a demand for MFA that someone made by hand.
  - >-
    A loop, a long sync and a long apply do not write back an email, a name, a way to sign in, a phone number, or a part of
    a role, tag or permission that someone changed after the run had read it.
  - In a loop, ``enabled=false`` does not report ``ok`` for an account that was enabled after an earlier item read it.
