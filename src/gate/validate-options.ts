// The library is also called from untyped code, where a misspelt option or the text 'false' could make a pass.
import { GateError } from '../support/errors.js'
import { suggest } from '../support/nearest.js'
import type { Options } from './options.js'

type Test = (value: unknown) => boolean
type Rule = [wanted: string, accepts: Test, member?: [wanted: string, accepts: Test]]

const isAbsent: Test = (value) => value === undefined || value === null
const isText: Test = (value) => typeof value === 'string'
const isTextOrNumber: Test = (value) => isText(value) || typeof value === 'bigint' || Number.isFinite(value)
const isBoolean: Test = (value) => typeof value === 'boolean'
/** A Map, a promise or a list is rejected, because it would be misread as an object of options. */
const isObject: Test = (value) => Object.prototype.toString.call(value) === '[object Object]'

function isJson(value: unknown): boolean {
  try {
    return !Number.isNaN(value) && JSON.stringify(value) !== undefined
  } catch {
    return false
  }
}

const TEXT: [string, Test] = ['text', isText]
const PLAIN: [string, Test] = [
  'text, a number or a boolean',
  (value) => isTextOrNumber(value) || isBoolean(value),
]
const BOOLEAN: Rule = ['true or false', isBoolean]
const DURATION: Rule = ["a duration such as '90s', or a number of seconds", isTextOrNumber]

const RULES: Record<Exclude<keyof Options, 'host'>, Rule> = {
  file: TEXT,
  target: TEXT,
  properties: [
    'a plain object, or name=value lines',
    (value) => isText(value) || isObject(value),
    [PLAIN[0], (value) => PLAIN[1](value) || value instanceof URL || Array.isArray(value)],
  ],
  propertiesFile: TEXT,
  workingDirectory: TEXT,
  wait: DURATION,
  interval: DURATION,
  stableFor: DURATION,
  start: TEXT,
  abortIf: TEXT,
  strict: BOOLEAN,
  plugins: ['a list of paths', (value) => Array.isArray(value) && value.every(isText)],
  token: TEXT,
  checkRunId: ['text or a number', isTextOrNumber],
  validate: BOOLEAN,
  assume: ['a plain object', isObject, ['text, or what JSON can hold', isJson]],
  env: ['a plain object', isObject, PLAIN],
  signal: ['an AbortSignal', (value) => Object.prototype.toString.call(value) === '[object AbortSignal]'],
  onLog: ['a function', (value) => typeof value === 'function' || value === false],
}

/**
 * Validates the arguments, and drops options that are null or empty. Errors never show a value, which may be a
 * secret.
 */
export function validateOptions(source: unknown, given: unknown): Options {
  if (source !== undefined && !isText(source)) throw new GateError('the source must be text')
  if (isAbsent(given)) return {}
  if (!isObject(given)) throw new GateError('the options must be a plain object')
  const options = given as Record<string, unknown>
  const names = Object.keys(RULES)
  const unknown = Object.keys(options).find((name) => !names.includes(name))
  if (unknown) throw new GateError(`there is no option ${unknown}${suggest(unknown, names)}`)

  const checked: Record<string, unknown> = {}
  for (const [name, [wanted, accepts, member]] of Object.entries(RULES)) {
    const value = options[name]
    if (isAbsent(value) || value === '') continue
    if (!accepts(value)) throw new GateError(`the option ${name} must be ${wanted}`)
    if (member && isObject(value)) {
      const [key] =
        Object.entries(value as object).find(([, each]) => !isAbsent(each) && !member[1](each)) ?? []
      if (key !== undefined) throw new GateError(`${key} in the option ${name} must be ${member[0]}`)
    }
    checked[name] = value
  }
  // Variables are converted to strings, as in process.env.
  const variables = Object.entries(checked.env ?? {})
  if (variables.some(([, value]) => !isText(value) && value !== undefined))
    checked.env = Object.fromEntries(
      variables.flatMap(([name, value]) => (isAbsent(value) ? [] : [[name, String(value)]])),
    )
  return checked
}
