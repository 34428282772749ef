import { valueFunction } from '../../engine/declaring/definition.js'
import { repo } from '../../github/attributes.js'

export const latestRelease = valueFunction({
  name: 'latestRelease',
  summary: 'The tag of the release that GitHub marks as the latest; empty text where there is none.',
  example: 'semver(github.ref_name) > semver(latestRelease())',
  attributes: { repo },
  async evaluate(input, context) {
    const latest = await (await import('../../github/records/releases.js')).findLatestRelease(input, context)
    context.cite(latest)
    return latest.tag
  },
})
