---
minor_changes:
  - >-
    roles - each role prints one summary, with the outcome on its first line and the plan at its end. The task
    ``Summary`` is also the one that fails, and the task ``Show the plan`` is part of it. A run of a few seconds prints
    no progress.
  - >-
    tenable_verify - the summary starts with whether the keys are ready for use. The open questions about the API are
    always in ``findings``, and are printed only with ``show_findings``.
  - >-
    AWX - there are templates for ``verify``, ``export`` and ``apply``, and each survey asks for a ticket. Commit the new
    files of ``extensions/awx/project`` before you run the set-up.
  - >-
    AWX - the set-up and the descriptions say why a step fails when a plan is not empty, and what to do if the credential
    has no field Tenant. AWX allows neither to be changed.
bugfixes:
  - roles - a count of the users done, once shown, goes on to its total.
