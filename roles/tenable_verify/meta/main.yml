---
galaxy_info:
  author: AccessOps contributors
  description: Check a Tenable tenant against what the collection assumes
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []
