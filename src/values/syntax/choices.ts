import { SHORT_REF } from '../../engine/checking/contexts.js'
import { asBoolean, asText, isFalsy, truthOfWord } from '../../engine/model/reading.js'
import { ANY, type Type, unionOf } from '../../engine/model/types.js'
import { Flag, isStructure, RichValue, type Value } from '../../engine/model/value.js'
import type { Call, Inferred } from '../../engine/declaring/call.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { type Child, operands } from '../../engine/declaring/slots.js'
import { reportAbsent } from '../../engine/declaring/use.js'
import { choiceOf, isTruthWord } from '../../engine/validating/choices.js'
import { GateError } from '../../support/errors.js'
import { plural } from '../../support/wording.js'
import { type Element, SYNTAX } from '../../syntax/tree.js'

const traits = { gives: ANY, pure: true, isFoldable: true, children: { operands: operands('The operands.') } }
const last = (all: Child<Value>[]): Promise<Value> => (all.at(-1) as Child<Value>).evaluate()

/**
 * Tests for a literal that is written in place and is never empty. A value entry does not count, since it may
 * be a setting that someone will empty.
 */
const isNeverEmpty = ({ start, value }: Inferred, { name, constant }: Element): boolean =>
  name !== SYNTAX.name && (constant ? typeof value !== 'boolean' && !isFalsy(value ?? '') : Boolean(start))

function checkFirstGiven(call: Call): Partial<Inferred> {
  const [all, { children }] = [call.nested('operands'), call.element]
  for (const [index, known] of all.slice(0, -1).entries()) {
    const element = children[index] as Element
    const chosen = element.name === 'and' ? element.children.at(-1)?.constant : undefined
    if (isNeverEmpty(known, element)) {
      const advice = 'to try each, write one test for each, or x in [a, b]'
      call.report(
        'never-reached',
        `${all[index + 1]?.label} is never reached, as ${known.label} is never empty; ${advice}`,
        all[index + 1],
      )
    } else if (chosen?.value === '' || chosen?.value === 0)
      call.report(
        'never-reached',
        `|| passes over what ${known.label} chooses; write case(test, value, default)`,
        known,
      )
  }
  const given = (type: Type): Type =>
    type.kinds.length > 1 ? { ...type, kinds: type.kinds.filter((kind) => kind !== 'absent') } : type
  const types = all.map(({ type }) => type)
  const [first = ANY] = types
  // If all operands have the same known form, the result has that form too.
  const isAlike = types.every(
    ({ findMismatch, name }) =>
      findMismatch === first.findMismatch || (name === first.name && name === SHORT_REF.name),
  )
  const type = unionOf(types.map((each, index) => (index < types.length - 1 ? given(each) : each)))
  return {
    type: {
      ...type,
      findMismatch: isAlike ? (first.name === SHORT_REF.name ? SHORT_REF : first).findMismatch : undefined,
      kinds: type.kinds.includes('text') ? [...type.kinds, 'flag'] : type.kinds,
    },
  }
}

/**
 * When the result is read as a boolean, `||` must be true whenever `or` would be. Its text is still that of
 * the chosen operand.
 */
async function asFlag(chosen: Value, rest: Child<Value>[], element: Element): Promise<Value> {
  if (typeof chosen !== 'string') return chosen
  if (choiceOf(element)?.hasDefault)
    return isTruthWord(element.children.at(-1) as Element) ? new Flag(chosen) : chosen
  if (truthOfWord(chosen) !== false) return chosen
  for (const operand of rest) {
    if (
      await operand
        .evaluate()
        .then(asBoolean)
        .catch(() => false)
    )
      return new Flag(chosen, true)
  }
  return chosen
}

export const firstGiven = valueFunction({
  ...traits,
  name: SYNTAX.or,
  summary: "`||` as a value: the first operand that is given, or the last. The text 'false' is given.",
  hidden: true,
  suppliesDefault: true,
  check: checkFirstGiven,
  async evaluate({ operands }, context) {
    for (const [index, operand] of operands.slice(0, -1).entries()) {
      const value = await operand.evaluate()
      if (!isFalsy(value)) return asFlag(value, operands.slice(index + 1), context.element)
      reportAbsent(value, 'explicit', context)
    }
    return asFlag(await last(operands), [], context.element)
  },
})

export const firstFalse = valueFunction({
  ...traits,
  name: SYNTAX.and,
  summary: "`&&` as a value: the first operand that is false, or the last. The text 'false' is false.",
  hidden: true,
  check(call) {
    const all = call.nested('operands')
    for (const [index, known] of all.slice(0, -1).entries()) {
      const element = call.element.children[index] as Element
      if (isNeverEmpty(known, element) && !isTruthWord(element))
        call.report(
          'never-reached',
          `${known.label} is never used, as && goes on to the next; write one test for each`,
          known,
        )
    }
    return { type: unionOf([{ ...ANY, kinds: ['truth'] }, ...all.map(({ type }) => type)]) }
  },
  async evaluate({ operands }, context) {
    for (const operand of operands.slice(0, -1)) {
      const value = await operand.evaluate()
      reportAbsent(value, 'flag', context)
      const truth = value instanceof RichValue ? value.truth?.() : undefined
      if (truth === undefined && isFalsy(value)) return value
      if ((truth ?? (isStructure(value) || truthOfWord(asText(value)))) === false) return false
    }
    return last(operands)
  },
})

export const firstCase = valueFunction({
  ...traits,
  name: 'case',
  summary: "The value after the first true test, or else the last argument, as in GitHub's expressions.",
  example: "case(github.ref_type == 'tag', 'latest', github.ref_name == 'main', 'next', 'none') != 'none'",
  children: { operands: operands('Pairs of a test and a value, followed by the default.') },
  rewrite(element) {
    const { length } = element.children
    if (element.syntax === 'xml' || (length >= 3 && length % 2 === 1)) return element
    const message = `case() takes pairs of a test and a value, and then a default, but has ${plural(length, 'argument')}`
    throw new GateError(message, element)
  },
  async check(call) {
    const all = call.nested('operands')
    const isTest = (index: number): boolean => index % 2 === 0 && index < all.length - 1
    for (const test of all.filter((_, index) => isTest(index))) await call.require(test, 'truth')
    return { type: unionOf(all.flatMap(({ type }, index) => (isTest(index) ? [] : type))) }
  },
  async evaluate({ operands }, context) {
    for (let index = 0; index < operands.length - 1; index += 2) {
      const test = await (operands[index] as Child<Value>).evaluate()
      reportAbsent(test, 'flag', context)
      if (asBoolean(test)) return (operands[index + 1] as Child<Value>).evaluate()
    }
    return last(operands)
  },
})
