---
galaxy_info:
  author: AccessOps contributors
  description: Review who has access to Tenable
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []
