---
minor_changes:
  - >-
    roster lookup - ``memberOf`` also finds the groups whose entries name a person in ``member``, ``uniqueMember`` or
    ``memberUid``. With the new ``nested_groups``, it follows groups within groups and Active Directory's primary group.
  - roster lookup - the new ``separator`` says what parts the values of a cell that rules, ``only`` and ``skip`` match.
  - >-
    roster lookup - reads ``pwdAccountLockedTime``, ``pwdEndTime``, ``sambaAcctFlags``, lists of one value and csvde's
    hexadecimal text. It warns of an export of Active Directory that has no status, and not of harmless attributes.
  - >-
    tenable_users - the summary names each listed administrator whom no rule makes one, and a plan that prunes and
    creates accounts with the same full name gets a warning.
bugfixes:
  - roster lookup - spaces between the parts of a distinguished name, and its escapes, make no difference to a match.
  - >-
    roster lookup - ``columns: {permissions: false}`` ignores only that column, and a ``role`` column beside it is read.
    Set ``role: false`` to ignore both.
  - >-
    tenable_users - someone whose row says that they have left is disabled even while a rule matches nobody, or another
    row has a username that Tenable cannot take. The limits and ``expected_plan`` still hold everything.
breaking_changes:
  - >-
    tenable_users - the run fails for a person who would become an administrator through a cell that was parted at a
    comma or a bar, or through a name that two groups bear. Set ``separator``, or give the rule the whole distinguished
    name.
  - >-
    tenable_users - a rule that only leavers match counts as matching nobody. So does one of a rule's several names,
    when the plan takes access from people whom no rule matches. Correct the rule, or give it ``may_be_empty: true``.
  - >-
    tenable_users - two rows with one address and different employee IDs are two people, so the leaver's account is
    disabled and the run fails for the newcomer. Give them another username. For a rehire with a new ID, ``skip`` the
    old row.
  - >-
    tenable_users - with ``prune``, the run fails for a new username whose ``aliases``, ``emails`` or ``proxyAddresses``
    name an unlisted account. Set ``renamed``, or offboard that account.
  - >-
    A new username with a typographic apostrophe is refused, as one with a plain apostrophe is. Correct it, or ``skip`` the
    row.
security_fixes:
  - >-
    roster lookup - anyone who could name a group, such as ``Admins | Newsletter``, ``Admins, Former`` or ``Admins`` in
    another place, could match the rule for ``Admins`` and become an administrator. A distinguished name is never parted,
    and a guess never makes a new administrator. Check who your administrators are.
