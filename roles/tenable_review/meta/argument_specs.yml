---
# Surveys and -e send text, so the variables are raw here and the module checks them.
argument_specs:
  main:
    short_description: Review who has access to Tenable
    version_added: 1.0.0
    author: AccessOps contributors (!UNKNOWN)
    description:
      - >-
        Writes C(review.html), C(users.csv) and C(review.json), and shows what changed since the review before.
        Changes nothing in the tenant unless asked to disable dormant accounts. Check mode writes no file.
      - >-
        Sets C(tenable_review_result), and publishes it by host in the artifact C(tenable_review_report).
    options:
      tenable_review_dir:
        description: The folder for the files.
        type: raw
        default: tenable-review
      tenable_review_dormant_days:
        description: An account is dormant after this many days with no login and no API use.
        type: raw
        default: 90
      tenable_review_disable_dormant:
        description: Disable the dormant accounts, and the never-used ones that are known to be older than that.
        type: raw
        default: false
      tenable_review_protected:
        description: >-
          Shell-style patterns, such as V(svc-*), for usernames that are never disabled, and need not be in the roster.
        type: raw
        default: []
      tenable_review_max_removals:
        description:
          - >-
            Disable nobody if more accounts are due than this count or percentage.
          - "Type: int or str."
        type: raw
        default: 10
      tenable_review_roster:
        description: The staff list to compare with. It also tells who each person's manager is.
        type: raw
        default: ""
        version_added: 1.2.0
      tenable_review_roster_options:
        description: The options of the roster lookup for that file. Its C(columns) may also name C(manager).
        type: raw
        default: {}
        version_added: 1.2.0
      tenable_review_leaver_hours:
        description: How soon after the end of the last day a leaver's access must have ended.
        type: raw
        default: 24
        version_added: 1.2.0
      tenable_review_evidence_dir:
        description: The folder in which offboarding keeps its evidence. It is only read.
        type: raw
        default: tenable-evidence
        version_added: 1.2.0
      tenable_review_reviewer:
        description: Who reviews the accounts that have no manager. Giving it writes the sheets for decisions.
        type: raw
        default: ""
        version_added: 1.2.0
    examples: |
      - name: Review who has access
        hosts: localhost
        gather_facts: false
        roles:
          - role: accessops.tenable.tenable_review
            vars:
              tenable_review_dormant_days: 60
