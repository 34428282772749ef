import { required, text } from '../../engine/attributes.js'
import { valueFunction } from '../../engine/definition.js'
import { expandText } from '../../engine/expansion.js'
import type { Properties } from '../../engine/properties.js'
import type { Value } from '../../engine/value.js'
import { isFamilyName } from '../../tasks/properties/families.js'
import { GateError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { SYNTAX } from '../../syntax/tree.js'
import type { Project } from '../../engine/project.js'

function unknownName(name: string, { properties, registry }: Project): GateError {
  const [family = '', ...fields] = name.split('.')
  const similarFamily = fields.length > 0 ? nearest(family, ['env', 'github', 'runner']) : undefined
  const similar =
    nearest(name, [...properties.names(), 'true', 'false']) ??
    (similarFamily && [similarFamily, ...fields].join('.')) ??
    (registry.named(name).length > 0 ? `${name}(…)` : undefined)
  const advice = similar ? `did you mean ${similar}?` : `put text in quotes, or ask isset(${name}) first`
  return new GateError(`unknown name ${name}; ${advice}`)
}

/** Absent members of `env`, `github` and `runner` read as empty text; any other unknown name is an error. */
function readName<T>(
  name: string,
  project: Project,
  read: (properties: Properties) => T | undefined,
): T | '' {
  const value = read(project.properties)
  if (value !== undefined) return value
  if (isFamilyName(name)) return ''
  throw Object.assign(unknownName(name, project), { retry: project.changes.propertiesMayDiffer })
}

export const name = valueFunction({
  name: SYNTAX.name,
  summary: 'The value of a property.',
  hidden: true,
  pure: true,
  attributes: { name: required(text, 'The dotted name.') },
  evaluate: ({ name }, { project }): Value =>
    readName(name, project, (properties) => properties.lookUp(name)),
})

export const template = valueFunction({
  name: SYNTAX.template,
  summary: 'A string in double quotes.',
  hidden: true,
  pure: true,
  attributes: { text: required(text, 'What stands between the quotes.') },
  evaluate: ({ text }, { project }) =>
    expandText(text, (name) => readName(name, project, (properties) => properties.get(name))),
})
