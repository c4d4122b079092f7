---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_sync_roster: ""
tenable_sync_users: ""
tenable_sync_columns: {}
tenable_sync_sheet: ""
tenable_sync_encoding: ""
tenable_sync_defaults: {}
tenable_sync_groups_mode: add
tenable_sync_prune: false
tenable_sync_reenable: false
tenable_sync_protected: []
tenable_sync_max_removals: 10
tenable_sync_expected_plan: ""
tenable_sync_concurrency: 1
