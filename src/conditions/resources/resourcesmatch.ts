import { flag, optional } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { many } from '../../engine/declaring/slots.js'
import { unite } from '../../resources/collections/sets.js'
import { COLLECTION } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { StringResource } from '../../resources/single/string.js'
import { pauseIfBusy } from '../../support/timers.js'
import { listSome } from '../../support/wording.js'
import { doubtFew, doubtFolder, doubtMissing } from '../../resources/missing.js'

const hasWideCharacters = async (resource: Resource): Promise<boolean> =>
  resource instanceof StringResource && /[^\0-\x7f]/.test(await resource.toText())

/** Returns why two resources do not match, or undefined if they do. */
async function mismatch(
  a: Resource,
  b: Resource,
  asText: boolean,
  context: Context,
): Promise<string | undefined> {
  const [first, second] = [await a.peek(), await b.peek()]
  if (first.exists !== second.exists) {
    const missing = first.exists ? b : a
    doubtMissing(context, [missing], 'it differs from the rest')
    return `${missing.label} does not exist`
  }
  if (!first.exists) return undefined
  if (first.directory || second.directory) {
    const folder = first.directory ? a : b
    doubtFolder(context, folder)
    return `${folder.label} is a folder`
  }
  if (!asText) {
    const isCounted = (await hasWideCharacters(a)) || (await hasWideCharacters(b))
    // stat() may have to decompress the content, so it is used only when a string's character count can
    // differ from its bytes.
    const sizes = isCounted ? [(await a.stat()).size, (await b.stat()).size] : [first.size, second.size]
    const advice = isCounted ? "; as in Ant, a string's size counts characters, so set astext" : ''
    if (!sizes.includes(-1) && sizes[0] !== sizes[1])
      return `${a.label} and ${b.label} differ in size: ${sizes.join(' and ')}${advice}`
  }
  const { compareContent } = await import('../../resources/compare-content.js')
  return (await compareContent(a, b, asText, context.signal)) === 0
    ? undefined
    : `${a.label} and ${b.label} differ`
}

export const resourcesmatch = condition({
  name: 'resourcesmatch',
  summary:
    'Whether resources all have the same content. As in Ant, it is true for fewer than two resources, or if all are missing.',
  example: "resourcesmatch(file('LICENSE'), zipentry('app.jar', 'META-INF/LICENSE'))",
  pure: true,
  exactCase: true,
  noDescription: true,
  attributes: { astext: optional(flag, 'Whether line ends are ignored.', false) },
  children: { resources: many(COLLECTION, 'What to compare.', 1) },
  async evaluate({ astext, resources }, context) {
    const { signal } = context
    const all = await unite(resources, signal)
    const [first, ...others] = all
    if (!first || others.length === 0) {
      const reason = `found ${first ? `only ${first.label}` : 'no resources'}, so nothing differs`
      doubtFew(context, `resourcesmatch ${reason}`)
      return verdict(true, reason)
    }
    for (const other of others) {
      await pauseIfBusy(signal)
      const reason = await mismatch(first, other, astext, context)
      if (reason) return verdict(false, reason)
    }
    const { exists } = await first.peek()
    if (!exists) doubtMissing(context, all, 'they count as the same')
    const state = exists ? `have the same ${astext ? 'lines' : 'content'}` : 'are all missing'
    return verdict(true, `${listSome(all.map(({ label }) => label))} ${state}`)
  },
})
