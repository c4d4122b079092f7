---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_export_file: tenant.yml
tenable_export_users: ""
