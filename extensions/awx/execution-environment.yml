---
# For ansible-builder. Run `ansible-galaxy collection build` in the top folder first; see docs/awx.md.
version: 3
images:
  base_image:
    name: quay.io/centos/centos:stream9
dependencies:
  # The image's own Python, 3.9, is too old for ansible-core 2.16.
  python_interpreter:
    package_system: python3.12
    python_path: /usr/bin/python3.12
  ansible_core:
    package_pip: ansible-core~=2.19.0
  ansible_runner:
    package_pip: ansible-runner~=2.4
  python:
    - openpyxl~=3.1 # Only for rosters in xlsx.
  galaxy:
    collections:
      - name: tarballs/accessops-tenable-1.2.0.tar.gz
        type: file
additional_build_files:
  - src: ../../accessops-tenable-1.2.0.tar.gz
    dest: tarballs
