---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_elevate_duration: ""
tenable_elevate_until: ""
tenable_elevate_max_new_administrators: ""
