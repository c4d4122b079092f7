tenable_sync_roster: entra-users.json
tenable_sync_rules:
  - when: {groupIds: 00000000-0000-4000-8000-00000000ad01}
    role: administrator
  - when: {groupIds: 00000000-0000-4000-8000-00000000ad02}
    role: read_only
