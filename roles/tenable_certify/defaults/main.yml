---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_certify_dir: tenable-review
tenable_certify_undecided: leave
tenable_certify_require_complete: false
tenable_certify_protected: []
tenable_certify_max_removals: 10
tenable_certify_max_lost_memberships: ""
tenable_certify_max_new_administrators: ""
tenable_certify_expected_plan: ""
tenable_certify_require_plan: false
tenable_certify_plan_file: ""
