---
major_changes:
  - >-
    The role and playbook ``contain``, and the AWX template *Tenable contain*, shut every way into a stolen account and
    report what it did, with the command that contains the accounts which it created, changed or impersonated.
minor_changes:
  - >-
    tenable_user_api_key - ``state: revoked`` ends a user's keys and leaves the account enabled. A ``force`` that replaces
    nothing warns, and says how to replace or end the keys.
  - >-
    tenable_offboard - ``revoke_keys`` ends each leaver's API keys once, so that they stay dead if the account is enabled
    again. With ``evidence_kept: false``, the group ``accessops keys revoked`` remembers it.
  - The sandbox logs the source address of each write, impersonation, and if asked each use of a key.
