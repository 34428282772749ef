import { GateError, raise } from '../../support/errors.js'
import type { Context } from '../../engine/declaring/context.js'
import { type JavaRegex, regexFor } from '../../java/regex/for-element.js'
import { groupAndRest } from '../../java/regex/replacement.js'
import type { Groups } from '../../java/regex/translation.js'
import type { TokenStep } from './kinds.js'

/** Ant rewrites its own `\1` notation into Java's, and Java then interprets the backslashes a second time. */
const toJavaNotation = (replacement: string): string =>
  replacement.replace(/\$|\\(.)/gs, (_, escaped?: string) => {
    if (escaped === undefined) return '\\$'
    return /\d/.test(escaped) ? `$${escaped}` : escaped
  })

const fill = (template: string, groups: Groups): string =>
  template.replace(/\\(.?)|\$(\d*)/gs, (_, escaped?: string, digits?: string) => {
    if (digits)
      return (
        groupAndRest(digits, groups) ??
        raise(new GateError(`replace has \\${digits[0]}, but the pattern has no such group`))
      )
    if (escaped) return escaped
    throw new GateError('replace has a stray backslash; write \\\\\\\\ for a backslash, and a plain $ for $')
  })

export function regexStep(
  { pattern, replace, flags }: { pattern: string; replace: string | undefined; flags: string },
  keepsOthers: boolean,
  context: Context,
): TokenStep {
  const options = {
    caseInsensitive: flags.includes('i'),
    multiline: flags.includes('m'),
    singleline: flags.includes('s'),
  }
  const template = replace === undefined ? undefined : toJavaNotation(replace)
  let regex: JavaRegex | undefined
  return (token) => {
    regex ??= regexFor(pattern, context, undefined, options)
    if (!regex.test(token)) return keepsOthers ? token : undefined
    if (template === undefined) return token
    return regex.replace(token, (groups) => fill(template, groups), flags.includes('g'))
  }
}
