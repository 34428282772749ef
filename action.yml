name: antgate
description: Answers whether the pipeline may go on, waits until it may, and says why not.
author: The antgate authors
branding:
  icon: check-circle
  color: green

inputs:
  condition:
    description: The condition, as an expression, a checklist or Apache Ant XML. Give exactly one of condition, file and check.
  file:
    description: A file that contains the condition. It can be a whole build.xml.
  check:
    description: Checks the repository's gates for mistakes without running them. Give true for all gates, or one path per line.
  target:
    description: The Ant target to run, after the targets that it depends on. Without a target, only top-level statements run.
  properties:
    description: Properties, as name=value lines. Backslashes are literal. They override properties-file and the XML's own properties.
  properties-file:
    description: A Java .properties file, or a dotenv file such as .env or prod.env.
  working-directory:
    description: The base of relative paths, like Ant's basedir. The default is the workspace.
  wait:
    description: How long to retry until the condition is true, such as 500ms, 90s, 2m30s or 1h. A bare number means seconds.
  interval:
    description: A fixed pause between attempts. By default the pause adapts.
  stable-for:
    description: How long a check must stay true during a wait before it passes.
  start:
    description: A shell command to start in the background before the wait. It keeps running for later steps. If the command fails, the step fails and shows its last lines.
  abort-if:
    description: An expression that ends the wait with a false result as soon as the expression is true.
  fail-on-false:
    description: Whether a false result fails the step. The default is true, except for XML that only sets properties. An error always fails the step.
  strict:
    description: Whether a doubt is an error. A doubt is a warning that a pass depends on something missing. The default is false.
  summary:
    description: Whether to write the job summary. By default it is written on failure, and for checklists.
  plugins:
    description: The paths of JavaScript modules that add conditions, one per line.
  token:
    description: The token for the GitHub conditions.
    default: ${{ github.token }}
  check-run-id:
    description: The ID of this job's own check run, so that checks() does not wait for it.
    default: ${{ job.check_run_id }}

# Each named check and value, and each property that a deciding task sets, is an output too.
outputs:
  result:
    description: true, false or error. It is always set.
  reason:
    description: The reason for the result, in one line.
  timed-out:
    description: Whether a wait timed out.
  attempts:
    description: The highest number of attempts that any check took.
  elapsed-ms:
    description: How long the evaluation took, in milliseconds.
  failed:
    description: A JSON list of the checks that prevented a pass.
  passed:
    description: A JSON list of the named checks that were true, including advisory checks.
  report:
    description: The full report, as JSON.
  properties:
    description: A JSON object of the properties that Ant tasks such as condition and available set.
  start-pid:
    description: The process ID of the start command.
  start-log:
    description: The path of the start command's log file.

runs:
  using: node24
  main: dist/index.js
  post: dist/post.js
  post-if: failure() || cancelled()
