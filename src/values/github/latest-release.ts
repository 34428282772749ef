import { permissions } from '../../engine/declaring/needs.js'
import { orAbsent, TEXT } from '../../engine/model/types.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { repo } from '../../github/attributes.js'
import { withNote } from './found.js'

export const latestRelease = valueFunction({
  name: 'latestRelease',
  summary: 'The tag of the release that GitHub marks as the latest; absent where there is none.',
  example: "latestRelease() == 'v1.4.0'",
  gives: orAbsent(TEXT),
  needs: permissions('contents: read'),
  attributes: { repo },
  async evaluate(input, context) {
    const latest = await (await import('./releases/read-releases.js')).readLatestRelease(input, context)
    return withNote(latest.tag, latest, context)
  },
})
