# Runs Slicewright's jobs. Settings are in .github/slicewright.yml.
name: Slicewright

# `/slice cancel` and the App find a run by this name: its queue, its job and its request's key.
run-name: >-
  slicewright-${{ inputs.number || github.event.issue.number || github.event.pull_request.number || 'repository' }}
  ${{ inputs.job || github.event.label.name || github.event_name }}
  ${{ inputs.key || github.run_id }}

on:
  issue_comment:
    types: [created]
  issues:
    types: [labeled]
  pull_request:
    types: [labeled, closed]
  schedule:
    # Move or delete either. A schedule that names a day of the month is the monthly one.
    - cron: '17 5 * * 1' # weekly: retire-session
    - cron: '43 5 1 * *' # monthly: refresh-learnings
  workflow_dispatch:
    inputs:
      job:
        description: The job, such as fix-integration or status
        required: true
      number:
        description: The number of its issue or pull request, if it has one
      args:
        description: What would follow the job's name in a comment
      key:
        description: Leave blank. The App's id for the request
      sender:
        description: Leave blank. Who asked the App
      seen-head:
        description: Leave blank. The head commit when they asked
      seen-text:
        description: Leave blank. A digest of the issue when they asked
      seen-at:
        description: Leave blank. When they asked

permissions: {}

jobs:
  slicewright:
    # Only saves starting a runner. The Action reads the command and checks who asked.
    if: >-
      github.event_name == 'workflow_dispatch' || github.event_name == 'schedule' ||
      (github.event_name == 'issue_comment' && github.event.sender.type != 'Bot' &&
      (contains(github.event.comment.body, '/slice') || contains(github.event.comment.body, '/fix-integration'))) ||
      (github.event.action == 'labeled' && startsWith(github.event.label.name, 'slice:')) ||
      (github.event.action == 'closed' && github.event.pull_request.merged &&
      startsWith(github.event.pull_request.head.ref, 'slice/'))
    concurrency:
      # One queue for each issue or pull request. `cancel` and `help` wait for nothing.
      group: >-
        slicewright-${{ (inputs.job == 'cancel' || inputs.job == 'help' ||
        startsWith(github.event.comment.body, '/slice help') ||
        (contains(github.event.comment.body, '/slice cancel') && !contains(github.event.comment.body, '`/slice cancel')))
        && format('run-{0}', github.run_id)
        || inputs.number || github.event.issue.number || github.event.pull_request.number || 'repository' }}
      queue: max # Enterprise Server does not know this key. Delete the line there.
    runs-on: ubuntu-24.04
    timeout-minutes: 330 # above limits.minutes, so that a job always gets to write its report
    permissions:
      contents: write # push fixes and plans
      issues: write # the report
      pull-requests: write # the report, and the pull requests that jobs open
      checks: write # findings on the diff
      actions: write # /slice cancel
    steps:
      # The Action fetches the code itself, so no checkout stores a token. Put any step that the suite needs here,
      # such as actions/setup-node, and pass the variables that suite.env names with `env`.
      - uses: YOUR_ORG/slicewright@main
        with:
          anthropic-api-key: ${{ secrets.ANTHROPIC_API_KEY }}
          job: ${{ inputs.job }}
          number: ${{ inputs.number }}
          args: ${{ inputs.args }}
