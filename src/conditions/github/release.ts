import { permissions } from '../../engine/declaring/needs.js'
import { flag, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { nonEmptyList, refName, repo } from '../../github/attributes.js'

export const release = condition({
  name: 'release',
  summary: 'There is a release for this tag, published or as a draft.',
  example: "release('v1.4.0', draft=false, asset='*.tgz')",
  needs: permissions('contents: read'),
  attributes: {
    tag: required(refName, 'Its tag.'),
    draft: optional(flag, 'Whether it must be a draft, or must be published. The default accepts both.'),
    prerelease: optional(flag, 'Whether it must be a pre-release, or must not. The default accepts both.'),
    asset: optional(nonEmptyList, 'Names of assets that must be fully uploaded. `*` stands for any text.'),
    repo,
  },
  positional: ['tag'],
  evaluate: async (input, context) =>
    (await import('./records/evaluate-release.js')).evaluateRelease(input, context),
})
