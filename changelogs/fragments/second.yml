---
breaking_changes:
  - >-
    roster - a rule such as ``CN=Admins,*`` counts as a plain name, and a plain name is compared with the groups of all
    the files of one lookup. If it fits two groups, it makes no new administrator and the run fails. Put the whole DN in
    the rule.
  - >-
    roster - a leaver's row keeps a newcomer with the same address and another employee ID out of the account even when
    ``only`` or ``skip`` drops that row. If the two rows are one person, ``skip`` the old one by its employee ID.
  - >-
    roster - with ``rules``, ``only`` or ``skip``, an entry with a ranged attribute such as ``member;range=0-1499`` is
    refused in JSON and YAML as it is in LDIF, because members are missing. Search without that attribute.
bugfixes:
  - roster - a warning names the people for whom an export of Active Directory has no status.
  - roster - a cell that holds a list as Python prints it is read whole when one of its names has an apostrophe.
