---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_onboard_role: standard
tenable_onboard_groups: []
tenable_onboard_sso_only: false
tenable_onboard_mfa_required: ""
tenable_onboard_password: ""
tenable_onboard_password_dir: tenable-passwords
tenable_onboard_max_new_administrators: ""
