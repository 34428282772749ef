import { type Attempter, expressionAttempter } from '../engine/evaluating/attempt.js'
import { CheckNames } from '../engine/validating/check-names.js'
import type { Subject } from '../engine/evaluating/checks.js'
import { validateExpression, type ValidationScope } from '../engine/validating/validate.js'
import { GateError } from '../support/errors.js'
import type { Body, Parsed } from '../syntax/parse.js'
import type { Element } from '../syntax/tree.js'
import { prepareBuild } from '../tasks/project/build.js'

export function treesOf(parsed: Parsed): Element[] {
  const bodies = parsed.kind === 'single' ? [parsed.body] : parsed.entries.map(({ body }) => body)
  return bodies.flatMap((body) => (body.syntax === 'xml' ? body.elements : body.element))
}

export function subjectsOf(parsed: Parsed, target: string | undefined, scope: ValidationScope): Subject[] {
  if (target && (parsed.kind !== 'single' || parsed.body.syntax !== 'xml')) {
    throw new GateError('target needs an Ant project in XML as the source')
  }
  const prepare = (body: Body): Attempter =>
    body.syntax === 'xml'
      ? prepareBuild(body.elements, target, scope)
      : expressionAttempter(validateExpression(body.element, scope))
  if (parsed.kind === 'single') return [{ attempter: prepare(parsed.body) }]
  const names = new CheckNames()
  return parsed.entries.map(({ body, ...entry }) => {
    names.claim(entry.name, entry.at)
    return { entry, attempter: prepare(body) }
  })
}
