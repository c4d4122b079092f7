---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
tenable_contain_days: 30
tenable_contain_dir: tenable-containment
