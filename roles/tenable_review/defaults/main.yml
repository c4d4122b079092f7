---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_review_dir: tenable-review
tenable_review_dormant_days: 90
tenable_review_disable_dormant: false
tenable_review_protected: []
tenable_review_max_removals: 10
