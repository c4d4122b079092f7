---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_offboard_delete: false
tenable_offboard_successor: ""
tenable_offboard_grace_days: 0
tenable_offboard_waive: []
tenable_offboard_missing_ok: false
tenable_offboard_evidence_dir: tenable-evidence
tenable_offboard_audited: ""
tenable_offboard_protected: []
tenable_offboard_require_audit: false
tenable_offboard_evidence_kept: ""
tenable_offboard_hand_over: false
