import { isList } from '../../../engine/model/value.js'
import { type AttributeType, file, optional } from '../../../engine/declaring/attributes.js'
import type { Input } from '../../../engine/declaring/definition.js'
import type { Needs } from '../../../engine/declaring/needs.js'
import { patternList } from '../../../resources/patterns/attribute.js'
import { sourceAttributes, sourceSlot } from '../../data/source.js'

/** Each argument is also kept as a literal path, since a file name may contain a comma or a bracket. */
const pathsOrPatterns: AttributeType<{ paths: string[]; patterns: string[] }> = {
  ...patternList,
  parse: (value, scope) => ({
    patterns: patternList.parse(value, scope),
    paths: (isList(value) ? value.flat() : [value]).map((each) => file.parse(each ?? '', scope)),
  }),
}

const needs: Needs = { permissions: [{ permission: 'contents: read', with: 'ref', orCheckout: true }] }

/** The parts of a declaration that select the reports to read. */
export const reportParts = {
  pure: true,
  needs,
  attributes: {
    patterns: optional(pathsOrPatterns, 'The reports, as paths or patterns. With `ref`, only as paths.'),
    ...sourceAttributes,
  },
  positional: ['patterns' as const],
  children: sourceSlot,
}

export type ReportInput = Input<typeof reportParts.attributes, typeof sourceSlot>
