---
# Copy this to .github/workflows/ in the repository that holds tenant.yml and requirements.yml.
# docs/tenant-file.md in the collection says which secrets, variable and environment it needs.
name: Tenable access

"on":
  pull_request:
    paths: [tenant.yml]
  push:
    branches: [main]
    paths: [tenant.yml]
  schedule:
    - cron: "17 6 * * *"

permissions:
  contents: read

# Two merges take turns.
concurrency: tenable-${{ github.event_name }}-${{ github.ref }}

env:
  TENABLE_TENANT: ${{ vars.TENABLE_TENANT }}
  PRUNE: users,groups,roles,permissions

jobs:
  plan:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    outputs:
      id: ${{ steps.plan.outputs.id }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install the collection
        run: pip install ansible-core requests && ansible-galaxy collection install -r requirements.yml
      - name: End the loans and the access that have run out
        if: github.event_name == 'schedule'
        env:
          TENABLE_ACCESS_KEY: ${{ secrets.TENABLE_ACCESS_KEY }}
          TENABLE_SECRET_KEY: ${{ secrets.TENABLE_SECRET_KEY }}
        # The first does not depend on the file being sound.
        run: |
          ansible-playbook accessops.tenable.expire
          ansible-playbook accessops.tenable.apply -e tenable_apply_only_expired=true
      - name: Plan, and on a schedule fail if the tenant has left the file
        id: plan
        env:
          TENABLE_ACCESS_KEY: ${{ secrets.TENABLE_ACCESS_KEY }}
          TENABLE_SECRET_KEY: ${{ secrets.TENABLE_SECRET_KEY }}
          FAIL_ON_DRIFT: ${{ github.event_name == 'schedule' }}
        run: |
          ansible-playbook accessops.tenable.apply --check -e tenable_apply_prune="$PRUNE" \
            -e tenable_apply_plan_file=plan.md -e tenable_apply_fail_on_drift="$FAIL_ON_DRIFT"
          echo "id=$(grep -m 1 -o 'plan-[0-9a-f]\{20\}' plan.md)" >> "$GITHUB_OUTPUT"
      - name: Show the plan with the run
        if: ${{ !cancelled() && hashFiles('plan.md') != '' }}
        run: cat plan.md >> "$GITHUB_STEP_SUMMARY"
      - name: Show the plan in the pull request
        if: ${{ !cancelled() && hashFiles('plan.md') != '' && github.event_name == 'pull_request' }}
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.number }}
        # A comment has a limit on its length. The run's summary has the rest.
        run: awk '(size += length + 1) < 60000' plan.md | gh pr comment "$NUMBER" --body-file -

  apply:
    if: github.event_name == 'push'
    needs: plan
    runs-on: ubuntu-latest
    environment: tenable
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install the collection
        run: pip install ansible-core requests && ansible-galaxy collection install -r requirements.yml
      - name: Apply that plan, and no other
        env:
          TENABLE_ACCESS_KEY: ${{ secrets.TENABLE_ACCESS_KEY }}
          TENABLE_SECRET_KEY: ${{ secrets.TENABLE_SECRET_KEY }}
          PLAN: ${{ needs.plan.outputs.id }}
        run: |
          ansible-playbook accessops.tenable.apply -e tenable_apply_prune="$PRUNE" \
            -e tenable_apply_require_plan=true -e tenable_apply_expected_plan="$PLAN"
