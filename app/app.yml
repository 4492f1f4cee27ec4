# The manifest that `npm run register` gives to GitHub. Editing it does not change an App that is already registered.
name: Slicewright
description: Turns labels and comments into runs of the Slicewright workflow.
public: false

default_events:
  - issue_comment # commands
  - issues # labels
  - pull_request # labels and merges

# The App can neither read nor write code. The workflow does that, with its own token.
default_permissions:
  actions: write # start, find and cancel runs
  issues: write # react and reply on an issue
  pull_requests: write # the same on a pull request, and read its head
  metadata: read # look up the sender's access
