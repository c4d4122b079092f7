---
bugfixes:
  - >-
    tenable_offboard - with ``evidence_kept: false``, a run that changes nothing in the tenant reports no change. Its
    evidence, which is new on every empty disk, made each run a change.
  - >-
    tenable_offboard - ``hand_over`` without a valid successor fails also when the leaver's scans cannot be listed.
