---
breaking_changes:
  - >-
    tenable_apply - with ``permissions`` in ``prune``, ``fail_on_drift`` fails for a permission that Tenable made for a
    tag's owner, that grants ``CanView`` or ``CanScan``, and that the file lacks. Export again, or name it in
    ``protected``. ``prune`` never deletes it.
  - >-
    tenable_export - does not replace a file that has ``expires``, ``elevated_role``, ``elevated_until``,
    ``mfa_required`` or ``two_factor`` if it cannot read that file. Correct the YAML, install PyYAML for the module's
    Python, or move the file away.
  - >-
    tenable_export - the file of a tenant that limits its API to some addresses has ``api_allow_list`` and
    ``version: 2``, which 1.1.0 refuses. Upgrade every machine that applies it.
minor_changes:
  - >-
    tenable_export - the new ``users`` limits the file to some accounts, so that a directory can own the others. The file
    records that as ``user_scope``, with ``version: 2``, and ``tenable_apply`` leaves everyone else alone.
  - >-
    tenable_export - keeps ``expires``, ``elevated_role``, ``elevated_until``, ``mfa_required`` and ``two_factor`` from the
    file that it replaces, and names what it drops.
  - tenable_apply - the tenant file can hold ``api_allow_list``.
  - tenable_apply role - takes a host's own file, such as ``tenant.emea.yml``, if there is no ``tenant.yml``.
  - tenable_apply - its time grows in proportion to the tenant.
  - tenable_review - lists a change of an account's type.
  - sandbox - has the API allow list, and makes an owner's permission with each tag that is created through its API.
bugfixes:
  - tenable_export - writes a user's ordinary role while another is lent.
  - tenable_export - writes every editable permission that grants ``CanView`` or ``CanScan``, whatever its name.
  - >-
    tenable_tag, tenable_apply - the permission that Tenable makes for a tag's owner does not stop the tag's deletion or
    pruning, unless it has been widened.
