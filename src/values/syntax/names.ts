import { Absent, NULL } from '../../engine/model/absent.js'
import { ANY } from '../../engine/model/types.js'
import { literalText } from '../../engine/declaring/call.js'
import { kindOf, type Value } from '../../engine/model/value.js'
import { required, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import type { Project } from '../../engine/declaring/project.js'
import { adviseOnWorkflowContext } from '../../engine/state/runner-contexts.js'
import { GateError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { SYNTAX } from '../../syntax/tree.js'
import { fieldOf } from '../../engine/model/fields.js'

function unknownName(name: string, { properties, registry, values }: Project): string {
  if (name === 'start.log') return 'start.log is set only where there is a start command'
  const [family = '', ...fields] = name.split('.')
  const similarFamily = fields.length > 0 ? nearest(family, ['env', 'github', 'runner']) : undefined
  const similar =
    nearest(name, [...properties.names(), ...values.keys(), 'true', 'false', 'null']) ??
    (/^[\w.]+-\d+$/.test(name) ? name.replace('-', ' - ') : undefined) ??
    (similarFamily && [similarFamily, ...fields].join('.')) ??
    (registry.named(name).length > 0 ? `${name}(…)` : undefined)
  const advice = similar ? `did you mean ${similar}?` : 'text needs quotes, and a property must be given'
  return `unknown name ${name}; ${advice}`
}

const hasFields = (value: Value): boolean =>
  typeof value === 'object' && !['number', 'flag'].includes(kindOf(value))

/** Reads a value entry or a lambda's parameter, and any dotted fields after it. */
export function readBound(name: string, context: Context): Value | undefined {
  const [root = '', ...fields] = name.split('.')
  let value = context.bound(root)
  if (value === undefined) return undefined
  // A text has no fields, so `user.home` still means the property even if a value entry `user` exists.
  if (!hasFields(value) && fields.length > 0 && context.project.properties.has(name)) return undefined
  let asked = root
  for (const key of fields)
    value = fieldOf(value, key, {
      asked: (asked += `.${key}`),
      at: context.element.at,
      secrets: context.project.run.secrets,
    })
  return value
}

/** Members of `env`, `github` and `runner` may be absent; any other unknown name is an error. */
async function readName(name: string, context: Context): Promise<Value> {
  const {
    project,
    element: { at },
  } = context
  const bound = readBound(name, context)
  if (bound !== undefined) return bound
  const value = project.properties.lookUp(name) ?? (await context.truthOf(name))
  if (value === '') {
    const from = /^(github|runner)\./.test(name) ? 'event' : 'variable'
    return new Absent({ asked: name, from, isEmpty: true, at })
  }
  if (value !== undefined) return value
  if (name === 'null') return NULL
  const absence = project.properties.absence(name)
  if (absence) return new Absent({ ...absence, at })
  const error = new GateError(adviseOnWorkflowContext(name) ?? unknownName(name, project))
  throw Object.assign(error, { retry: project.changes.propertiesMayDiffer })
}

export const name = valueFunction({
  name: SYNTAX.name,
  summary: 'The value of a property.',
  hidden: true,
  gives: ANY,
  pure: true,
  attributes: { name: required(text, 'The dotted name.') },
  check: (call) => call.lookUp(literalText(call.operand('name')) ?? ''),
  evaluate: ({ name }, context) => readName(name, context),
})

const ODD_MEMBER = /^(env|github|runner)\.[\w .-]*[^.]$/

const noExpression = (name: string, mistake: string): string =>
  `\${${name}} is no property, and no expression: ${mistake}`

export const hole = valueFunction({
  name: SYNTAX.hole,
  summary: 'A `${…}` that is an expression, unless a property has exactly that name.',
  hidden: true,
  gives: ANY,
  pure: true,
  unchecked: 'children',
  attributes: { name: required(text, 'The text between the braces.') },
  async check(call) {
    const [name = '', { children, text: mistake }] = [literalText(call.operand('name')), call.element]
    if (call.isProperty(name) || (!children[0] && ODD_MEMBER.test(name))) return
    if (!children[0]) return call.report('syntax', noExpression(name, mistake))
    const { type, isLiteral } = await call.embedded(children[0])
    return { type, isLiteral }
  },
  evaluate({ name }, context) {
    const { children, text: mistake } = context.element
    const property = context.project.properties.lookUp(name)
    if (property !== undefined) return property
    if (children[0]) return context.evaluateValue(children[0])
    if (ODD_MEMBER.test(name)) return readName(name, context)
    throw new GateError(noExpression(name, mistake))
  },
})
