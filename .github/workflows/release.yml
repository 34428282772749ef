name: Release

on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+']

permissions: {}

concurrency: release

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 80
    permissions:
      contents: read
      actions: read
    outputs:
      major: ${{ steps.tag.outputs.major }}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0

      - name: The tag is right
        id: tag
        uses: ./
        with:
          strict: true
          condition: |
            version = versionOf('package.json')
            major = "v${semver(version).major}"
            tag: github.ref_name == "v${version}" else 'Tag the version that package.json has.'
            newest: latestTag("${major}.*") == github.ref_name else 'The major tag may only move forward.'
            reviewed: merged('main') else 'Tag a commit of main.'

      - name: CI has passed
        uses: ./
        with:
          strict: true
          wait: 70m
          condition: workflow('ci.yml')

  publish:
    needs: gate
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5

      - name: Move the major tag
        run: git push --force origin "HEAD:refs/tags/$MAJOR"
        env:
          MAJOR: ${{ needs.gate.outputs.major }}

      - name: Publish the release
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
