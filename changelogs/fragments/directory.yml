---
minor_changes:
  - >-
    tenable_sync role - ``tenable_sync_data`` takes a registered result, a list of pages or hostvars in place of a file,
    as the new ``roster`` filter reads them.
  - roster lookup - reads a list of pages, and a saved result of ``uri``, ``ldap_search`` or a loop.
bugfixes:
  - roster lookup - a complete ``ldapsearch -L`` is not taken for one page of several.
breaking_changes:
  - >-
    roster lookup - a saved ``uri`` result whose ``link`` names another page is one page of several, so ``prune`` is
    refused, and the result of a failed or skipped task is always refused. Fetch every page, and give them in one list.
security_fixes:
  - >-
    The manual's Entra ID recipe put the names and the object IDs of groups in one column, so anyone who could give a
    group the administrators' ID as its name could become an administrator in Tenable. If you use that recipe, replace
    it with the one in ``docs/directories.md``, which exports the IDs alone, and check who your administrators are.
    In Active Directory and LDAP, name each group that gives a high role by its whole distinguished name, since a
    group of the same name can be made elsewhere in the tree.
