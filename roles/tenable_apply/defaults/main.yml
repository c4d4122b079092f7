---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_apply_file: tenant.yml
tenable_apply_prune: []
tenable_apply_protected: []
tenable_apply_reenable: false
tenable_apply_renamed: {}
tenable_apply_max_removals: 10
tenable_apply_max_new_administrators: ""
tenable_apply_expected_plan: ""
tenable_apply_require_plan: false
tenable_apply_plan_file: ""
tenable_apply_fail_on_drift: false
tenable_apply_only_expired: false
tenable_apply_concurrency: 1
tenable_apply_max_lost_memberships: ""
