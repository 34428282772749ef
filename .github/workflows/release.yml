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

  # npm's packages run only in this job, whose token cannot write.
  extension:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          package-manager-cache: false
      - run: npm ci --no-audit --no-fund && npm run vsix
      - uses: actions/upload-artifact@v4
        with:
          name: extension
          path: antgate-*.vsix
          if-no-files-found: error
          overwrite: true

  publish:
    needs: [gate, extension]
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: extension

      # An earlier attempt or a person may have made the release already, so this step does only what is left.
      # It passes no --target, for which GitHub can demand a permission that a workflow's token never has.
      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          tag=$GITHUB_REF_NAME
          vsix=antgate-${tag#v}.vsix
          if ! is_draft=$(gh release view "$tag" --json isDraft --jq .isDraft); then
            gh release create "$tag" "$vsix" --verify-tag --generate-notes
          elif [ "$is_draft" = true ]; then
            gh release upload "$tag" "$vsix" --clobber
            gh release edit "$tag" --draft=false
          elif ! gh release view "$tag" --json assets --jq '.assets[].name' | grep -Fx "$vsix"; then
            gh release upload "$tag" "$vsix"
          fi

  # GitHub can refuse this push from a workflow's token when workflow files differ, and `permissions` cannot allow it.
  # So the push comes last, and uses the secret RELEASE_TOKEN (write access to contents and workflows) where that is set.
  major-tag:
    needs: [gate, publish]
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          token: ${{ secrets.RELEASE_TOKEN || github.token }}

      - name: Move the major tag
        env:
          MAJOR: ${{ needs.gate.outputs.major }}
        run: |
          # A rerun does not repeat the gate, and must not move the tag back from a later release.
          if git merge-base --is-ancestor HEAD "refs/tags/$MAJOR" 2>/dev/null; then
            echo "$MAJOR already includes $GITHUB_REF_NAME."
          elif ! git push --force origin "HEAD:refs/tags/$MAJOR"; then
            echo "::error title=$MAJOR was not moved::$GITHUB_REF_NAME is published, but the push of $MAJOR failed." \
              "GitHub can refuse it from a workflow's token when workflow files have changed." \
              "Set the secret RELEASE_TOKEN to a token that may write contents and workflows, and rerun this job." \
              "Or run this in your clone: git push --force origin $(git rev-parse HEAD):refs/tags/$MAJOR"
            exit 1
          fi
