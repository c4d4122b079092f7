---
format: accessops.tenable.tenant
version: 2
user_scope: ["svc-*"]
api_allow_list: ["127.0.0.0/8", "192.0.2.1-192.0.2.9", "2001:db8::/32"]

tags: []

roles: []

groups:
  - name: SOC

users:
  - username: svc-ci@example.com
    role: scan_operator
    groups: [SOC]
    expires: "2099-03-31"
    elevated_role: scan_manager
    elevated_until: "2098-01-01T17:00:00Z"
    mfa_required: true

permissions:
  - name: "All Assets [CanScan, CanView]"
    actions: [CanScan, CanView]
    all_assets: true
    all_users: true
