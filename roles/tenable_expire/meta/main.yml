---
galaxy_info:
  author: AccessOps contributors
  description: End the loans of Tenable roles that are due
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []
