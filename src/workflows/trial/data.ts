// Events and contexts as plain data.
import { GateError } from '../../support/errors.js'
import { suggest } from '../../support/nearest.js'
import { CONTEXTS } from '../expressions.js'
import type { YamlNode, YamlScalar } from '../yaml.js'

export type Data = string | number | boolean | null | undefined | Data[] | Fields
export interface Fields {
  [name: string]: Data
}

export const isFields = (data: Data): data is Fields =>
  typeof data === 'object' && data !== null && !Array.isArray(data)

/** Keys ignore letter case, as in `${{ }}`. */
export function lookUp(data: Data, ...path: string[]): Data {
  for (const key of path) {
    const fields = typeof data === 'object' ? Object.entries(data ?? {}) : []
    data = fields.find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1]
  }
  return data
}

export function textAt(data: Data, ...path: string[]): string | undefined {
  const found = lookUp(data, ...path)
  return typeof found === 'object' ? undefined : found?.toString()
}

export function fieldsAt(data: Data, ...path: string[]): Fields {
  const found = lookUp(data, ...path)
  return isFields(found) ? found : {}
}

/** Objects are merged field by field. Anything else is replaced. */
export function merge(base: Fields, over: Fields): Fields {
  const merged = Object.entries(over).map(([name, value]): [string, Data] => {
    const old = Object.hasOwn(base, name) ? base[name] : undefined
    return [name, isFields(old) && isFields(value) ? merge(old, value) : value]
  })
  return { ...base, ...Object.fromEntries(merged) }
}

/** As GitHub resolves a plain scalar, which makes `3.10` the number 3.1. */
export function valueOfScalar({ text, style }: YamlScalar): string | number | boolean | null {
  if (style !== 'plain') return text
  if (/^(null|Null|NULL|~|)$/.test(text)) return null
  if (/^(true|True|TRUE|false|False|FALSE)$/.test(text)) return text.toLowerCase() === 'true'
  return /^([-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|0x[\da-fA-F]+|0o[0-7]+)$/.test(text) ? Number(text) : text
}

export function dataOf(node: YamlNode | undefined): Data {
  if (node?.kind === 'map')
    return Object.fromEntries(Array.from(node.entries, ([name, { value }]) => [name, dataOf(value)]))
  return node?.kind === 'list' ? node.items.map(dataOf) : node && valueOfScalar(node)
}

/** Values that are always text on GitHub, even `true`. Inputs are converted later, by their declared type. */
const ALWAYS_TEXT = /^(vars|secrets|env|inputs|runner)\.|\.(outputs|inputs)\.|^github\.(?!event\b)/

function valueOfContext(name: string, text: string): Data {
  if (ALWAYS_TEXT.test(name)) return text
  try {
    const value = JSON.parse(text) as Data
    return typeof value === 'number' && String(value) !== text ? text : value
  } catch {
    return text
  }
}

/** The contexts that `--context NAME=VALUE` gives. */
export function givenContexts(pairs: ReadonlyMap<string, string>): Fields {
  let given: Fields = {}
  for (const [name, text] of pairs) {
    const [context = '', ...keys] = name.split('.')
    if (!CONTEXTS.includes(context))
      throw new GateError(`--context: there is no context ${context}${suggest(context, CONTEXTS)}`)
    const value = keys.reduceRight((inner: Data, key) => ({ [key]: inner }), valueOfContext(name, text))
    if (!isFields(value))
      throw new GateError(`--context ${name} needs a JSON object, or write ${name}.NAME=…`)
    given = merge(given, { [context]: value })
  }
  return given
}
