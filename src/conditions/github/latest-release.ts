import { required } from '../../engine/attributes.js'
import { condition, valueFunction } from '../../engine/definition.js'
import { quote } from '../../support/wording.js'
import { refName, repo } from './attributes.js'

export const latestRelease = valueFunction({
  name: 'latestRelease',
  summary: 'The tag of the release that GitHub marks as the latest; empty text where there is none.',
  example: 'semver(github.ref_name) > semver(latestRelease())',
  attributes: { repo },
  async evaluate(input, context) {
    const latest = await (await import('./lookups.js')).findLatestRelease(input, context)
    context.cite(latest)
    return latest.tag
  },
})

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
