---
galaxy_info:
  author: AccessOps contributors
  description: Apply and certify the decisions of a review
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []
