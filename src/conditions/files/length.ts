import {
  anyValue,
  file,
  flag,
  long,
  oneOf,
  optional,
  searchTerm,
  text,
} from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition, type Input } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { many } from '../../engine/declaring/slots.js'
import { asText } from '../../engine/model/reading.js'
import { ReferenceValue } from '../../engine/model/value.js'
import { compares, comparison, describeComparison } from '../../resources/comparison.js'
import { COLLECTION, RESOURCE } from '../../resources/kinds.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { resolveFile } from '../../support/paths.js'
import { listSome, plural, quote } from '../../support/wording.js'
import { isWrittenBefore } from '../../syntax/tree.js'
import { doubtPathAsText, doubtUnmeasured, type Measured } from './length-doubts.js'
import { STATEMENT_ONLY } from './statement-only.js'

export const lengthAttributes = {
  string: optional(text, 'A text to measure, in UTF-16 code units.'),
  trim: optional(flag, 'Whether to leave out the blanks around `string`.'),
  file: optional(file, 'A file to measure, in bytes. A missing file counts as 0.'),
  resource: optional(
    { ...searchTerm(anyValue), takesCondition: false },
    'A resource to measure: a path, or `${ant.refid:ID}`.',
  ),
  mode: optional(oneOf('all', 'each'), 'Whether the statement gives the sum, or a line per resource.', 'all'),
  when: optional(comparison, 'How the measured length must compare with `length`.', 'equal'),
  length: optional(long, 'The length to compare with. Required in a condition.'),
}

export const lengthSlots = {
  resources: many(COLLECTION, 'More resources to measure. The sizes are added up.'),
}

type Subject = Input<typeof lengthAttributes, typeof lengthSlots>

export interface Measurement {
  total: number
  /** Empty when a text was measured. */
  parts: Measured[]
  seen: string
}

function describe(parts: Measured[], total: number): string {
  const [only] = parts
  const size = plural(total, 'byte')
  const sum =
    parts.length === 1 ? `${only?.resource.label} has ${size}` : `${parts.length} resources have ${size}`
  const remark = (what: string, test: (part: Measured) => boolean): string => {
    const labels = parts.filter(test).map(({ resource }) => resource.label)
    if (labels.length === 0) return ''
    return parts.length === 1 ? ` (${what})` : ` (${what}: ${listSome(labels)})`
  }
  return (
    sum +
    remark('missing', ({ exists }) => !exists) +
    remark('folder, without its content', ({ directory }) => directory) +
    remark('size unknown', ({ exists, size }) => exists && size < 0)
  )
}

export async function measure(subject: Subject, context: Context): Promise<Measurement> {
  const { string, trim, file, resource, resources } = subject
  const { project } = context
  const collections = [...resources]
  if (resource instanceof ReferenceValue)
    collections.unshift(await context.dereference(resource.id, RESOURCE))
  else if (resource !== undefined)
    collections.unshift(new FileResource(resolveFile(project, asText(resource)), project))
  if (file !== undefined) collections.unshift(new FileResource(file, project))
  if (string !== undefined) {
    if (collections.length > 0) throw new GateError('length measures a string or resources, not both')
    if (isWrittenBefore(context.element, 'string', 'mode'))
      throw new GateError('length takes mode only for resources', { attribute: 'mode' })
    const total = (trim ? javaTrim(string) : string).length
    return {
      total,
      parts: [],
      seen: `${quote(string)} has ${plural(total, 'character')}${trim ? ' when trimmed' : ''}`,
    }
  }
  if (collections.length === 0) throw new GateError('length needs string, file or nested resources')
  if (trim !== undefined) throw new GateError('length takes trim only with string', { attribute: 'trim' })
  context.mayChange()
  const parts: Measured[] = []
  for (const collection of collections) {
    for (const each of await collection.resources()) {
      context.signal.throwIfAborted()
      parts.push({ ...(await each.stat()), resource: each })
    }
  }
  const total = parts.reduce((sum, { size }) => sum + Math.max(size, 0), 0)
  return { total, parts, seen: describe(parts, total) }
}

const NEEDS_LENGTH = 'length needs the attribute length, to compare with'

export const length = condition({
  name: 'length',
  adviceAsValue: 'for the size of a file, write size(…)',
  summary: 'The length of a text, or the size of files and other resources, compares with a number.',
  example: "length(file='dist/app.js', when='greater', length=0)",
  pure: true,
  exactCase: true,
  attributes: { ...lengthAttributes, property: STATEMENT_ONLY.property },
  positional: ['string'],
  children: lengthSlots,
  check(call) {
    if (!call.argument('length') && call.element.syntax === 'expression')
      call.report('bad-arguments', `${NEEDS_LENGTH}; or compare it, as in length(…) > 0`)
  },
  async evaluate(subject, context) {
    const { when, length } = subject
    if (length === undefined) throw new GateError(NEEDS_LENGTH)
    const measured = await measure(subject, context)
    const { total, seen } = measured
    if (subject.string !== undefined) await doubtPathAsText(subject.string, length, context)
    // If the total is already above the bound, uncounted bytes cannot change the verdict.
    else if (total <= length) doubtUnmeasured(measured.parts, context)
    return verdict(compares(total, when, length), `${seen}, wanted ${describeComparison(when, length)}`)
  },
})
