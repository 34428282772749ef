import { permissions } from '../../engine/declaring/needs.js'
import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { quote } from '../../support/wording.js'
import { refName, repo } from '../../github/attributes.js'
import { doubtLetterCase } from './records/letter-case.js'

export const latestReleaseCondition = condition({
  name: 'latestRelease',
  summary: 'The release that GitHub marks as the latest has this tag.',
  example: '<latestRelease tag="v1.4.0"/>',
  needs: permissions('contents: read'),
  attributes: { tag: required(refName, 'The tag.'), repo },
  positional: ['tag'],
  async evaluate(input, context) {
    const { readLatestRelease } = await import('../../values/github/releases/read-releases.js')
    const { tag, note, links } = await readLatestRelease(input, context)
    const wanted = input.tag.replace(/^refs\/tags\//, '')
    doubtLetterCase(wanted, tag ? [tag] : [], context)
    return { holds: tag === wanted, reason: `found that ${note}; wanted ${quote(wanted)}`, links }
  },
})
