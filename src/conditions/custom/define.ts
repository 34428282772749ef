import * as types from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition, type Definition } from '../../engine/declaring/definition.js'
import type { Verdict } from '../../engine/model/explanation.js'
import { formatDuration } from '../../support/duration.js'
import { GateError, NoAnswer, NotYet, messageOf } from '../../support/errors.js'
import { NETWORK_TIME_LIMIT_MS } from '../../support/limits.js'
import { now, sleepUntil } from '../../support/timers.js'
import { listChoices } from '../../support/wording.js'
import { isReserved } from './reserved.js'
import type { AttributeDeclaration, CustomCondition, CustomContext } from './types.js'

const TYPES: Record<string, types.AttributeType> = {
  text: types.text,
  boolean: types.flag,
  integer: types.integer,
  number: types.decimal,
  duration: types.duration,
  path: types.file,
  list: types.list,
}

const NAME = /^[A-Za-z_][\w-]*$/

function attributeSpec(
  name: string,
  declared: AttributeDeclaration,
  fail: (problem: string) => never,
): types.AttributeSpec {
  const {
    type = 'text',
    required = false,
    summary = '',
    default: fallback,
  } = typeof declared === 'string' ? { type: declared } : declared
  const known = Object.hasOwn(TYPES, type) ? TYPES[type] : undefined
  if (!known) fail(`the type of ${name} must be ${listChoices(Object.keys(TYPES))}`)
  return { type: { ...known, takesCondition: true }, required, summary, default: fallback }
}

function toVerdict(returned: unknown, name: string): Verdict {
  const { holds, reason, final } = (
    typeof returned === 'boolean' ? { holds: returned } : (returned ?? {})
  ) as Partial<Verdict>
  // Only a real boolean is accepted, because a merely truthy value could pass by mistake.
  if (typeof holds !== 'boolean') throw new GateError(`${name} must return true, false or { holds, reason }`)
  return { holds, reason: typeof reason === 'string' ? reason : `is ${holds}`, final: final === true }
}

const customContext = ({ project, signal, waiting }: Context): CustomContext => ({
  signal,
  waiting,
  basedir: project.basedir,
  property: (name) => project.properties.get(name),
  warn: (message) => project.run.warn(String(message)),
  notYet: (message) => new NotYet(String(message)),
})

async function rejectAfterTimeLimit(name: string, { signal, waiting }: Context): Promise<never> {
  await sleepUntil(waiting ? Infinity : now() + NETWORK_TIME_LIMIT_MS, signal)
  throw new NoAnswer(`${name} gave no answer within ${formatDuration(NETWORK_TIME_LIMIT_MS)}`)
}

/** Validates a user's declaration, which may come from untyped code, and converts it to a built-in one's form. */
export function toDefinition(declaration: CustomCondition): Definition<Verdict> {
  const { name, summary = '', attributes = {}, positional = [] } = declaration ?? {}
  if (typeof name !== 'string' || !NAME.test(name)) {
    throw new GateError('a custom condition needs a name of letters, digits, _ and -')
  }
  if (isReserved(name)) throw new GateError(`${name} is the name of a built-in condition or value`)
  const fail = (problem: string): never => {
    throw new GateError(`the custom condition ${name} is not valid: ${problem}`)
  }
  if (typeof declaration.evaluate !== 'function') fail('it needs an evaluate function')
  for (const key of positional)
    if (!Object.hasOwn(attributes, key)) fail(`the positional ${key} is not among its attributes`)

  return condition({
    name,
    summary,
    isCustom: true,
    attributes: Object.fromEntries(
      Object.entries(attributes).map(([key, each]) => [key, attributeSpec(key, each, fail)]),
    ),
    positional: [...positional],
    async evaluate(input, context) {
      try {
        const returned = declaration.evaluate(input, customContext(context))
        return toVerdict(await Promise.race([returned, rejectAfterTimeLimit(name, context)]), name)
      } catch (error) {
        throw error instanceof GateError ? error : new GateError(`${name} failed: ${messageOf(error)}`)
      }
    },
  })
}
