---
breaking_changes:
  - >-
    A password that Tenable refuses for another cause than reuse, such as a list of breached passwords, fails the task.
    So does a refusal that names no cause under ``update_password=always``, unless the receipt shows that the password is
    the current one. Both used to warn and pass with the password unset. Give another password.
