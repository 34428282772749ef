on:
  push:
  pull_request:
env:
  HTTPS_PORT: 443
jobs:
  earlier-steps:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: cat ci.env >> "$GITHUB_ENV" && tsc --outDir dosc
      - uses: acme/antgate@v1
        with:
          start: serve --port ${{ matrix.port }} --dir ${{ runner.temp }}
          wait: 1m
          properties-file: build.properties
          condition: |
            port: env.HTTP_PORT != '' and env.NPM_TOKEN != '' and limit > 1
            made: exists('dosc/index.md') and exists('src/index.ts')
            banned: not exists('changelog.md')
            either: exists('Changelog.md') or exists('CHANGELOG.md')
            ci: checks('integration', 'codecov/patch') and workflow('deploy.yml')
            db: postgres('postgres://localhost:${{ job.services.db.ports[5432] }}/app')
  plugins:
    runs-on: self-hosted
    steps:
      - uses: acme/antgate@v1
        with:
          plugins: team.mjs
          condition: onCall('web', at=now()) and coverage('a') == true and exists('left-over')
  permissions:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions: { pull-requests: write }
    steps:
      - uses: acme/antgate@v1
        id: is
        with:
          fail-on-false: false
          condition: &shared |
            docs: changed('docs/**')
            other: tag('v1', repo='octo/other')
            name = github.event.release.tag_name || 'none'
      - uses: acme/antgate@v1
        with:
          token: ${{ secrets.BOT }}
          condition: checks()
      - if: steps.is.outputs.name && (!steps.is.outputs.docs || steps.is.outputs.DOCS == 'true')
        run: echo ${{ steps.is.outputs.docs || 'unknown' }}
  ignored:
    runs-on: ubuntu-latest
    steps:
      - uses: acme/antgate@v1
        with:
          # antgate-ignore unknown-input
          newer: true
          condition: |
            a: github.ref != 'main' # antgate-ignore never-equal
            # antgate-ignore event-field, wrong-trigger
            b: not github.event.brand_new
      - uses: acme/antgate@v1
        with:
          condition: ${{ vars.GATE }}
      - uses: acme/not-antgate@v1
        with:
          condition: exist(
