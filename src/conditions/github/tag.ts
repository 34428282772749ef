import { permissions } from '../../engine/declaring/needs.js'
import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { refName, repo } from '../../github/attributes.js'

export const tag = condition({
  name: 'tag',
  summary: 'The repository on GitHub has a tag of exactly this name.',
  example: "not tag('v1.4.0')",
  needs: permissions('contents: read'),
  attributes: { name: required(refName, 'The tag.'), repo },
  positional: ['name'],
  evaluate: async (input, context) => (await import('./records/evaluate-tag.js')).evaluateTag(input, context),
})
