import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { quote } from '../../support/wording.js'
import { refName, repo } from '../../github/attributes.js'

export const latestReleaseCondition = condition({
  name: 'latestRelease',
  summary: 'The release that GitHub marks as the latest has this tag.',
  example: '<latestRelease tag="v1.4.0"/>',
  attributes: { tag: required(refName, 'The tag.'), repo },
  positional: ['tag'],
  async evaluate(input, context) {
    const { tag, note, links } = await (await import('./lookups.js')).findLatestRelease(input, context)
    return { holds: tag === input.tag, reason: `found that ${note}; wanted ${quote(input.tag)}`, links }
  },
})
