---
# An empty string means "not given". meta/argument_specs.yml describes each variable.
