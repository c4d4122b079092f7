---
# A play whose hosts match nothing runs nothing and exits with 0, which would pass for a finished offboarding.
- name: Check that tenable_hosts names tenants
  hosts: localhost
  connection: local
  gather_facts: false
  tasks:
    # Unlike a skipped task, this starts no worker.
    - name: Use localhost unless tenable_hosts is given
      ansible.builtin.meta: end_play
      when: tenable_hosts is not defined

    - name: Refuse a pattern that matches no host
      ansible.builtin.fail:
        msg: tenable_hosts names {{ item }}, which matches no host. Check its spelling, and pass the inventory with -i.
      loop: >-
        {{ ([tenable_hosts] | flatten | join(',') | split(',') | map('trim') | select | reject('match', '[!&]') | list
           + [[tenable_hosts] | flatten | join(',')]) | select | unique }}
      when: query('ansible.builtin.inventory_hostnames', item) | length == 0
