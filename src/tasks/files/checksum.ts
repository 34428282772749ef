import { checksumAttributes, checksumSlots } from '../../conditions/files/checksum/input.js'
import { optional, text } from '../../engine/declaring/attributes.js'
import { type StatementPlace, task } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { type Element, rawAttribute } from '../../syntax/tree.js'
import { decide } from '../../engine/declaring/decide.js'
import { endsSnippet, has } from './claims.js'

/** A badly pasted digest must match too. If it were treated as a property name, nothing would be checked. */
const DIGEST_OR_REFERENCE = /^\s*((\w+:)?[0-9a-f]{8,}|\$\{[^}]*\})\s*$/i

/** In the task, `property` is the name of a property. In the condition, it is the expected digest. */
function isStatementHere(element: Element, place: StatementPlace): boolean {
  if (has(element, 'verifyproperty')) return true
  if (endsSnippet(place)) return false
  const property = rawAttribute(element, 'property')
  if (property !== undefined) return !DIGEST_OR_REFERENCE.test(property)
  return place.inProject || has(element, 'totalproperty')
}

export const checksum = task({
  name: 'checksum',
  summary:
    'Sets a property, and an output of the same name, to a digest or to whether files match their checksums.',
  example: '<project><checksum file="package-lock.json" algorithm="SHA-256" property="cache-key"/></project>',
  isStatementHere,
  attributes: {
    ...checksumAttributes,
    property: optional(
      text,
      'The property to set to the digest of a single file. The element acts as the condition instead if this is a digest ' +
        'or a lone `${…}`, or if it is the last statement outside a `<project>`.',
    ),
    verifyproperty: optional(text, 'A property to set to whether the checksums match: `true` or `false`.'),
  },
  children: checksumSlots,
  async evaluate(input, context) {
    const { property, totalproperty, verifyproperty } = input
    const { computeChecksums, verifyChecksums } = await import('../../conditions/files/checksum/run.js')
    if (verifyproperty !== undefined) {
      const found = await verifyChecksums(input, context)
      return decide(context, found, verifyproperty, String(found.holds))
    }
    const name = property ?? totalproperty
    if (name === undefined) {
      throw new GateError(
        '<checksum> would write checksum files, and antgate changes nothing; to check them, wrap it in <and> or give verifyproperty',
      )
    }
    const { digest, total, seen } = await computeChecksums(input, context)
    const decided = decide(context, verdict(true, seen), name, property === undefined ? total : digest)
    const setsBoth = property !== undefined && totalproperty !== undefined
    return setsBoth ? decide(context, decided, totalproperty, total) : decided
  },
})
