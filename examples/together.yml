---
# The staff list owns the people, and everyone on it signs in by single sign-on.
tenable_sync_roster: staff.csv
tenable_sync_groups_mode: exact
tenable_sync_prune: true
tenable_sync_protected: [svc-*]
tenable_sync_max_new_administrators: 2
tenable_sync_columns: {username: username, password_permitted: username, saml_permitted: username}
tenable_sync_values: {password_permitted: {svc-*: null, "*": false}, saml_permitted: {svc-*: null, "*": true}}

# The same list says who has left.
tenable_offboard_users: "{{ query('accessops.tenable.roster', 'staff.csv') }}"
tenable_offboard_active_rows: skip
tenable_offboard_missing_ok: true
tenable_offboard_max_removals: 10
tenable_offboard_successor: omar.haddad@example.com
tenable_offboard_hand_over: true
tenable_offboard_delete: true
tenable_offboard_grace_days: 30
tenable_offboard_evidence_kept: false

# The tenant file owns the service accounts, and everything that is not an account.
tenable_export_users: [svc-*]
tenable_apply_prune: [users, groups, roles, permissions]
