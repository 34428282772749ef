import { permissions } from '../../engine/declaring/needs.js'
import { orAbsent, TEXT } from '../../engine/model/types.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { ref, repo } from '../../github/attributes.js'
import { withNote } from './found.js'

export const previousRelease = valueFunction({
  name: 'previousRelease',
  summary: "The tag of the newest full release that is not this commit's; absent where there is none.",
  example: "changed('src/**', base=previousRelease())",
  gives: orAbsent(TEXT),
  needs: permissions('contents: read'),
  attributes: { ref, repo },
  async evaluate(input, context) {
    const previous = await (await import('./releases/read-releases.js')).readPreviousRelease(input, context)
    return withNote(previous.tag, previous, context)
  },
})
