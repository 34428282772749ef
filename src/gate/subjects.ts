import type { Run } from '../engine/declaring/project.js'
import { type Attempter, expressionAttempter } from '../engine/evaluating/attempt.js'
import type { Subject } from '../engine/evaluating/checks.js'
import { withMessage } from '../engine/evaluating/messages.js'
import { ValueEntries } from '../engine/evaluating/value-entries.js'
import { CheckNames } from '../engine/validating/check-names.js'
import { validateExpression, validateValue, type ValidationScope } from '../engine/validating/validate.js'
import { GateError } from '../support/errors.js'
import { placeOf } from '../support/position.js'
import type { Body, Entry, Parsed } from '../syntax/parse.js'
import type { Element } from '../syntax/tree.js'
import { prepareBuild } from '../tasks/project/build.js'
import { checkValues, valuesUsedBy } from './value-names.js'

type Scope = ValidationScope & Pick<Run, 'given' | 'strict' | 'warn'>

export function treesOf(parsed: Parsed): Element[] {
  const bodies = parsed.kind === 'single' ? [parsed.body] : parsed.entries.map(({ body }) => body)
  return bodies.flatMap((body) => [
    ...(body.syntax === 'xml' ? body.elements : [body.element]),
    ...(body.message ? [body.message] : []),
  ])
}

const attempterOf = (body: Body, scope: Scope, target?: string): Attempter =>
  body.syntax === 'xml'
    ? prepareBuild(body.elements, target, scope)
    : expressionAttempter(validateExpression(body.element, scope))

const advised = (attempter: Attempter, { message }: Body, scope: Scope): Attempter =>
  message ? withMessage(attempter, validateValue(message, scope)) : attempter

function checklistOf(entries: Entry[], scope: Scope): Subject[] {
  const names = new CheckNames()
  for (const { name, at } of entries) names.claim(name, at)
  const valueEntries = entries.filter(({ isValue }) => isValue)
  const valueNames = new Set(valueEntries.map(({ name }) => name))
  const uses = new Map(entries.map(({ name, body }) => [name, valuesUsedBy(body, valueNames)]))
  checkValues(valueEntries, uses, scope.given)
  const used = new Set([...uses.values()].flat())
  const values = new ValueEntries(
    new Map(
      valueEntries.map(({ name, body, at }) => {
        if (body.syntax === 'xml')
          throw new GateError('a value is an expression; for a check, write : in place of =', { at })
        return [
          name,
          { node: validateValue(body.element, scope), uses: uses.get(name) ?? [], isUsed: used.has(name) },
        ]
      }),
    ),
  )
  return entries.map(({ body, ...entry }) => {
    const { name, isValue } = entry
    if (isValue)
      return {
        entry,
        attempter: advised(values.attempter(name), body, scope),
        output: () => values.outputs.get(name),
      }
    const check = values.before(uses.get(name) ?? [], attempterOf(body, scope), body.syntax === 'xml')
    return { entry, attempter: advised(check, body, scope) }
  })
}

export function subjectsOf(parsed: Parsed, target: string | undefined, scope: Scope): Subject[] {
  if (target && (parsed.kind !== 'single' || parsed.body.syntax !== 'xml')) {
    throw new GateError('target needs an Ant project in XML as the source')
  }
  if (parsed.kind === 'single')
    return [{ attempter: advised(attempterOf(parsed.body, scope, target), parsed.body, scope) }]
  const { doubt } = parsed
  if (doubt && scope.strict) throw doubt
  if (doubt?.at) scope.warn(`line ${placeOf(doubt.at).line}: ${doubt.message}`)
  return checklistOf(parsed.entries, scope)
}
