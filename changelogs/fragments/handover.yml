breaking_changes:
  - tenable_offboard - a leaver who keeps something that ``hand_over`` was to move is ``blocked`` on every run, and is not
    deleted. That includes an account that was disabled before the run, and a scan that cannot be sent back unchanged. Move
    the objects, or add ``unmoved_scans`` to ``waive``. A scan that the handover saw in the trash does not count.
  - tenable_user_objects - the task fails if Tenable refuses to act as the owner of the scans, as it may for a disabled
    user. The other kinds still move. Enable the user first, change the owner in Tenable, or leave scans out of ``kinds``.
  - tenable_user_objects, tenable_offboard - a scan that targets tags and has never had its IP Selection saved stays with
    its owner, since saving it can change which addresses it covers. Save it in Tenable, or add ``tag_targets`` to ``waive``.
minor_changes:
  - tenable_offboard - ``hand_over_seconds`` sets the time for handovers. Check mode shows what would be left when it runs
    out, and a run that cannot finish warns before it moves anything.
  - tenable_user_objects, tenable_offboard - check mode warns that Tenable may refuse to move the scans of an owner below
    Scan Manager.
  - tenable_verify - ``hand_over`` tries a Scan Manager and a Scan Operator as the owner, and adds the finding
    ``lower_role_hands_over``.
bugfixes:
  - tenable_offboard, tenable_user_objects - a change to a scan that an interrupted run did not read back is reported by
    either module, whichever successor it names, and in check mode too.
  - Target groups are also looked for under ``/target-groups/true``, so a 404 from the bare path no longer reads as owning none.
