---
galaxy_info:
  author: AccessOps contributors
  description: Keep Tenable in sync with a roster
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []
