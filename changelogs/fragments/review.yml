---
minor_changes:
  - tenable_review - ``roster`` compares the tenant with the staff list. It adds the findings ``left_but_enabled``,
    ``used_after_leaving`` and ``not_in_roster``, and a table that shows whether each leaver's access ended within
    ``leaver_hours``.
  - tenable_review - ``reviewer`` writes a sheet for each manager, on which to keep, lessen or revoke people's access.
  - tenable_review - the page shows each user's permissions and how they get each, advises on each idle account and names
    the scans that would stop, lists gains of privilege first, and filters by role, group and status.
  - tenable_certify - a new role, playbook and AWX template apply the decisions on those sheets, and write
    ``certification.html`` and ``certification.json`` for the auditor.
  - tenable_review - the page shows marks in words, and points out a tenant in which no administrator can log in without
    single sign-on.
bugfixes:
  - tenable_review - holders of a custom role that manages access count as administrators.
  - tenable_review - allowing single sign-on for an account that had only the API is reported as a change.
  - tenable_review - the record of whom ``disable_dormant`` disabled or spared outlasts later reviews.
  - tenable_review - the printed page repeats its column headings, names every administrator and follows the filters. The
    search finds whole names of roles, groups and findings, and letters such as the Danish o and the German sharp s.
