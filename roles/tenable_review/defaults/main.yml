---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_review_dir: tenable-review
tenable_review_dormant_days: 90
tenable_review_disable_dormant: false
tenable_review_protected: []
tenable_review_max_removals: 10
tenable_review_roster: ""
tenable_review_roster_options: {}
tenable_review_leaver_hours: 24
tenable_review_evidence_dir: tenable-evidence
tenable_review_reviewer: ""
