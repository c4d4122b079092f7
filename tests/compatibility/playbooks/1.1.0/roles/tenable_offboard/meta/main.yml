---
galaxy_info:
  author: AccessOps contributors
  description: Offboard people from Tenable
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []
