---
minor_changes:
  - tenable_sync role - a large roster is synced several times as fast, and with less memory.
  - tenable_contain - the activity log's changes to accounts are read once for all the accounts of a run.
