name: antgate
description: Answers whether the pipeline may go on, waits until it may, and says why not.
author: The antgate authors
branding:
  icon: check-circle
  color: green

inputs:
  condition:
    description: The source, as an expression, a checklist or Apache Ant XML. Give exactly one of condition and file.
  file:
    description: A file that holds the source, a whole build.xml included.
  check:
    description: In place of a condition, checks the repository's gates without running them. It is true for all, or paths, one to a line.
  target:
    description: With an Ant project, the target to run after its depends. Without it, only top-level statements run.
  properties:
    description: Lines of name=value, split at the first =, with backslashes literal. They win over the source's own.
  properties-file:
    description: A Java .properties file, or a dotenv file such as .env or prod.env.
  working-directory:
    description: Where relative paths start, which is Ant's basedir. The default is the workspace.
  wait:
    description: Retry until true, for at most this long, such as 500ms, 90s, 2m30s or 1h. A bare number is seconds.
  interval:
    description: A fixed pause between attempts. By default the pace adapts.
  stable-for:
    description: While waiting, a check passes only after staying true this long.
  start:
    description: A shell command to run in the background before the wait, and leave running. If it fails, so does the step, with its last lines.
  abort-if:
    description: An expression that ends the wait, as false, once it holds.
  fail-on-false:
    description: Whether false fails the step. The default is true, except for XML that only sets properties. An error always fails it.
  strict:
    description: Whether a doubt, such as a pass that rests on something missing or empty, is an error. By default it is a warning.
  summary:
    description: Whether to write the job summary. By default it is written on failure, and for checklists.
  plugins:
    description: Paths of JavaScript modules that add conditions, one to a line.
  token:
    description: The token for the GitHub conditions.
    default: ${{ github.token }}
  check-run-id:
    description: This job's own check run, which checks() does not wait for.
    default: ${{ job.check_run_id }}

# Each named check and value, and each property that a deciding task sets, is an output too.
outputs:
  result:
    description: true, false or error. It is always set.
  reason:
    description: Why, in one line.
  timed-out:
    description: Whether a wait ran out.
  attempts:
    description: The most attempts that any check took.
  elapsed-ms:
    description: How long the evaluation took, in milliseconds.
  failed:
    description: The names of the checks that kept it from passing, as a JSON list.
  passed:
    description: The names of the named checks that held, advisory ones too, as a JSON list.
  report:
    description: The whole explanation, as JSON.
  properties:
    description: The properties that the XML's deciding tasks set, as a JSON object.
  start-pid:
    description: With start, the process id of the command.
  start-log:
    description: With start, the file that holds what the command prints.

runs:
  using: node24
  main: dist/index.js
  post: dist/post.js
  post-if: failure() || cancelled()
