---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_verify_username: ""
tenable_verify_sms_phone: ""
tenable_verify_hand_over: false
tenable_verify_show_findings: false
