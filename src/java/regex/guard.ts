import vm from 'node:vm'
import { RegexError } from './errors.js'

export const REGEX_TIME_LIMIT_MS = 5000

/** Work of at most this many steps ends well within the limit, even on a slow machine. */
const UNGUARDED_STEPS = 200_000_000

let timer: { script: vm.Script; context: vm.Context } | undefined

/** Runs a search that takes at most `steps`. The timeout is skipped if the search is certain to be short. */
export function guarded<T>(steps: number, search: () => T): T {
  try {
    return steps <= UNGUARDED_STEPS ? search() : withTimeLimit(search)
  } catch (error) {
    throw toRegexError(error)
  }
}

/** Only the timeout of a `vm` script can interrupt a running regular expression. */
function withTimeLimit<T>(search: () => T): T {
  timer ??= { script: new vm.Script('search()'), context: vm.createContext({}) }
  const { script, context } = timer
  context.search = search
  try {
    return script.runInContext(context, { timeout: REGEX_TIME_LIMIT_MS }) as T
  } finally {
    context.search = undefined
  }
}

function toRegexError(error: unknown): unknown {
  // The timeout error is created in another context, so `instanceof Error` would be false.
  if (typeof error !== 'object' || error === null) return error
  if ('code' in error && error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
    return new RegexError(
      `the regular expression was stopped after ${REGEX_TIME_LIMIT_MS / 1000} seconds; ` +
        'a repetition inside a repetition is the usual cause',
    )
  }
  // V8's own message would quote the whole translated pattern.
  if (error instanceof SyntaxError) return new RegexError('the regular expression is too large')
  if (error instanceof RangeError)
    return new RegexError('the regular expression ran out of memory on this text')
  return error
}
