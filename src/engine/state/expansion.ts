import { GateError } from '../../support/errors.js'
import { IgnorableError } from '../../support/ignorable-error.js'
import { formatMebibytes, MAX_DEPTH, MAX_EXPANSION_LENGTH } from '../../support/limits.js'
import { listSome } from '../../support/wording.js'

/** Expands Ant's `${name}` and `$$`. An unknown name stays as written, and a value is never expanded again. */
export function expandText(text: string, lookUp: (name: string) => string | undefined): string {
  let expanded = ''
  let done = 0
  for (let dollar = text.indexOf('$'); dollar >= 0; dollar = text.indexOf('$', done)) {
    expanded += text.slice(done, dollar)
    // As in Ant, a `${` at the very end is plain text.
    if (text[dollar + 1] === '{' && dollar + 2 < text.length) {
      done = text.indexOf('}', dollar) + 1
      if (done === 0)
        throw new IgnorableError('a ${ is never closed; end it with }, or write $${ for those two characters')
      expanded += lookUp(text.slice(dollar + 2, done - 1)) ?? text.slice(dollar, done)
    } else {
      expanded += '$'
      done = dollar + (text[dollar + 1] === '$' ? 2 : 1)
    }
    if (expanded.length > MAX_EXPANSION_LENGTH) {
      throw new GateError(
        `the properties expand to more than the limit of ${formatMebibytes(MAX_EXPANSION_LENGTH)}`,
      )
    }
  }
  return expanded + text.slice(done)
}

export interface PrefixOptions {
  /** The prefix for every name, including its dot. */
  prefix?: string
  /** Whether names in `${…}` inside the values get the prefix too. */
  prefixValues?: boolean
}

/** Expands the entries of a properties file, which may refer to one another in any order. */
export function resolveEntries(
  entries: ReadonlyMap<string, string>,
  lookUp: (name: string) => string | undefined,
  { prefix = '', prefixValues = false }: PrefixOptions = {},
): Map<string, string> {
  const resolved = new Map<string, string>()
  const inProgress = new Set<string>()

  function valueOf(key: string): string | undefined {
    const raw = entries.get(key)
    if (raw === undefined || resolved.has(key)) return resolved.get(key)
    if (inProgress.has(key)) {
      const chain = [...inProgress]
      const cycle = listSome([...chain.slice(chain.indexOf(key)), key], 8, ' → ')
      throw new GateError(`the property ${key} is defined in a circle: ${cycle}`)
    }
    if (inProgress.size >= MAX_DEPTH)
      throw new GateError(`properties refer to each other deeper than the limit of ${MAX_DEPTH} levels`)
    inProgress.add(key)
    const value = expandText(raw, (name) => {
      // Ant reports the cycle even if the prefix would make the name refer to another property.
      if (inProgress.has(name)) return valueOf(name)
      return prefixValues
        ? (lookUp(prefix + name) ?? valueOf(name))
        : (lookUp(name) ?? valueOf(prefix + name))
    })
    inProgress.delete(key)
    resolved.set(key, value)
    return value
  }

  return new Map([...entries.keys()].map((key) => [prefix + key, lookUp(prefix + key) ?? valueOf(key) ?? '']))
}
