---
galaxy_info:
  author: AccessOps contributors
  description: Change the role of Tenable users
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []
