---
# for_role makes the first task read its options as a survey's answers, and publish tenable_review_report.
- name: Write the review, and disable dormant accounts if asked
  accessops.tenable.tenable_review:
    for_role: tenable_review
    dir: "{{ tenable_review_dir }}"
    dormant_days: "{{ tenable_review_dormant_days }}"
    disable_dormant: "{{ tenable_review_disable_dormant }}"
    protected: "{{ tenable_review_protected }}"
    max_removals: "{{ tenable_review_max_removals }}"
    roster: "{{ tenable_review_roster }}"
    roster_options: "{{ tenable_review_roster_options }}"
    leaver_hours: "{{ tenable_review_leaver_hours }}"
    evidence_dir: "{{ tenable_review_evidence_dir }}"
    reviewer: "{{ tenable_review_reviewer }}"
  register: _tenable_review_run
  failed_when: false

- name: Keep the result
  ansible.builtin.set_fact:
    tenable_review_result: "{{ _tenable_review_run | accessops.tenable.role_result }}"

- name: Summary
  accessops.tenable.role_summary:
    of: tenable_review_result
