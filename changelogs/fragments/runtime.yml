---
breaking_changes:
  - >-
    A password that Tenable refuses for another cause than reuse, such as a list of breached passwords, fails the task.
    So does a refusal that names no cause under ``update_password=always``, unless the receipt shows that the password is
    the current one. Both used to warn and pass with the password unset. Give another password.
  - >-
    A task fails if it is delegated to a host whose ``tenable_url``, ``tenable_access_key`` or ``tenable_tenant`` names
    another tenant than the task would use. It used to act on the tenant of the play's host. Run the play on the host
    that you mean. ``delegate_to: localhost`` is not affected.
  - >-
    The playbooks fail if ``--limit`` names a tenant's host that they would not run for, as ``--limit eu,localhost`` does
    without ``tenable_hosts``. Choose tenants with ``-e tenable_hosts=PATTERN``.
minor_changes:
  - Every role warns of a ``tenable_ROLE_`` variable that it does not have, such as ``tenable_elevate_hours``.
bugfixes:
  - The lists and counts in the report of a role that ran in a loop leave out runs from before that loop.
