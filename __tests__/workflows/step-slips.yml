on:
  workflow_dispatch:
    inputs:
      target: { type: string }
jobs:
  inputs:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: acme/antgate@v1
        with:
          timeout: 5m  # ← wait
          strict: maybe  # ← true or false
          properties: limit 3  # ← name=value
          condition: os('unix')
      - uses: acme/antgate@v1
        with:
          wait: 30m  # ← timeout-minutes
          start: serve --name ${{ inputs.target }}  # ← "$TARGET"
          abort-if: exist('/tmp/crash')  # ← exists
          condition: os('unix')
      - uses: acme/antgate@v1
        with:
          wait: 15  # ← seconds
          interval: 30s
          condition: os('unix')
      - uses: acme/antgate@v1  # ← no condition
      - uses: acme/antgate@v1
        with:
          condition: ! os('unix')  # ← leading !
      - uses: acme/antgate@v1
        with:
          condition: >  # ← condition: |
            os('unix') # not Windows
            and os('mac')
      - uses: acme/antgate@v1
        env:
          TARGET: ${{ inputs.taget }}  # ← target
          SLACK_BOT_TOKEN: ${{ secrets.SLACK }}
        with:
          condition: |
            pasted: '${{ vars.MODE }}' == 'on'  # ← env.MODE
            branch: github.ref_name == main  # ← quotes
            slack: env.SLACK_TOKEN != ''  # ← SLACK_BOT_TOKEN
            input: github.event.inputs.targt != ''  # ← target
            head: github.head_ref != 'wip'  # ← pull request
            docs: changed('docs/**')  # ← base=
            broken: 1 +  # ← expected
            round: about  # ← circle
            about: round  # ← circle
  paths:
    runs-on: ubuntu-latest
    defaults:
      run: { working-directory: db }
    steps:
      - uses: actions/checkout@v5
      - uses: acme/antgate@v1
        with:
          condition: |
            a: exists('scr/index.js')  # ← src/index.js
            b: exists('migrations/001.sql')  # ← working-directory: db
            c: contains(read('CHANGESLOGS.md'), 'x')  # ← CHANGELOG.md
            f: env.NPM_TOKEN != ''  # ← step's env
            d: checks('integraton')  # ← integration
            e: <available file="pacakge.json"/>  # ← package.json
      - uses: acme/antgate@v1
        with:
          file: relase.gate  # ← release.gate
  nested:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with: { path: app }
      - parallel:
          - { uses: acme/antgate@v1, with: { condition: "versionOf('package.json') != 'é'" } }  # ← app/package.json
