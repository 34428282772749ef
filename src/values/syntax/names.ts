import { Absent } from '../../engine/answers/absent.js'
import type { Value } from '../../engine/answers/value.js'
import { required, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import type { Project } from '../../engine/declaring/project.js'
import { expandText } from '../../engine/state/expansion.js'
import { unseenContext } from '../../engine/state/families.js'
import { GateError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { SYNTAX } from '../../syntax/tree.js'

function unknownName(name: string, { properties, registry }: Project): string {
  const [family = '', ...fields] = name.split('.')
  const similarFamily = fields.length > 0 ? nearest(family, ['env', 'github', 'runner']) : undefined
  const similar =
    nearest(name, [...properties.names(), 'true', 'false']) ??
    (similarFamily && [similarFamily, ...fields].join('.')) ??
    (registry.named(name).length > 0 ? `${name}(…)` : undefined)
  const advice = similar ? `did you mean ${similar}?` : 'put text in quotes, or give it in properties'
  return `unknown name ${name}; ${advice}`
}

/** Members of `env`, `github` and `runner` may be absent; any other unknown name is an error. */
export function readName(name: string, { project, element: { at } }: Context): Value {
  const value = project.properties.lookUp(name)
  if (value === '') {
    const from = /^(github|runner)\./.test(name) ? 'event' : 'variable'
    return new Absent({ asked: name, from, isEmpty: true, at })
  }
  if (value !== undefined) return value
  const absence = project.properties.absence(name)
  if (absence) return new Absent({ ...absence, at })
  const error = new GateError(unseenContext(name) ?? unknownName(name, project))
  throw Object.assign(error, { retry: project.changes.propertiesMayDiffer })
}

export const name = valueFunction({
  name: SYNTAX.name,
  summary: 'The value of a property.',
  hidden: true,
  pure: true,
  attributes: { name: required(text, 'The dotted name.') },
  evaluate: ({ name }, context) => readName(name, context),
})

export const template = valueFunction({
  name: SYNTAX.template,
  summary: 'A string in double quotes.',
  hidden: true,
  pure: true,
  unchecked: 'children',
  evaluate: (_, context) =>
    expandText(
      context.element.text,
      (name) => context.project.properties.get(name) ?? (readName(name, context), ''),
    ),
})
