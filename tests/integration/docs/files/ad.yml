tenable_sync_rules:
  - when: {memberOf: "CN=Sec Admins,OU=Groups,DC=example,DC=com"}
    role: administrator
  - when: {memberOf: "SOC *"}
    role: standard
    groups: [SOC Analysts]
tenable_sync_skip: {username: ["svc-*", ""]}  # service accounts, and those with no name to sign in with
