name: Slicewright
description: Plans and builds software in vertical slices. Code runs the loop and code gives the verdict.
branding:
  icon: layers
  color: purple

inputs:
  anthropic-api-key:
    description: The key for the model. Jobs that call no model need none.
  anthropic-base-url:
    description: The address of a gateway that speaks the Messages API.
  anthropic-federation-rule-id:
    description: Reaches the model through GitHub OIDC, with no stored key. The workflow needs the id-token permission.
  anthropic-organization-id:
    description: The organization that owns the federation rule.
  anthropic-service-account-id:
    description: The service account to act as, where the federation rule asks for one.
  anthropic-workspace-id:
    description: The workspace to use, where the federation rule covers several.
  github-token:
    description: Reads the repository and writes the report. It also pushes, unless app-id is given.
    default: ${{ github.token }}
  app-id:
    description: The id of a GitHub App to push and open pull requests as, so that CI starts unaided.
  private-key:
    description: That App's private key.
  commit-through-api:
    description: Makes commits through GitHub's API, so that they are signed and show as verified.
    default: 'false'
  job:
    description: A job to run whatever the event. Without it, the event says which job.
  number:
    description: The issue or pull request to run that job on.
  args:
    description: The job's arguments, as they would follow its name in a comment.

outputs:
  result:
    description: The result as one JSON object, the same as the CLI prints with --json. Empty when nothing was asked.
  status:
    description: The result's status, which is success, partial, failed or refused.

runs:
  using: node24
  main: action/dist/main.js
  post: action/dist/post.js
  post-if: always()
