version: 2
updates:
  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly

  # Where a bundled package changes, the dist job fails until the pull request has a new dist/.
  - package-ecosystem: npm
    directory: /
    schedule:
      interval: weekly
    groups:
      compatible:
        update-types: [minor, patch]
    ignore:
      # These follow the oldest supported Node, and the @actions packages, which share the bundle's one undici.
      - dependency-name: '@types/node'
        update-types: ['version-update:semver-major']
      - dependency-name: undici
        update-types: ['version-update:semver-major']
      # This follows the oldest VS Code that the extension supports.
      - dependency-name: '@types/vscode'
      # ncc and typescript-eslint do not work with TypeScript 7.
      - dependency-name: typescript
        versions: ['>=7']
