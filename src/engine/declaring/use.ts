import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { type Absence, absencesIn, describeAbsence, Incomplete, whyMissing } from '../model/absent.js'
import type { Value } from '../model/value.js'
import type { Context } from './context.js'

/**
 * How an element uses a value, which decides how an absent value is treated.
 * - `text`: reads the value as text.
 * - `search`: searches for the value, as a substring, a pattern, a path or a host.
 * - `flag`: reads the value as true or false, or counts it.
 * - `list`: iterates over the value's items.
 * - `explicit`: tests whether the value is present.
 * - `carried`: passes the absence on in its result, or calls `reportAbsent` itself.
 */
export type Use = 'text' | 'search' | 'flag' | 'list' | 'explicit' | 'carried'

type Reporter = Pick<Context, 'doubt' | 'addNote'>

const withDefault = ({ asked }: Absence): string => `if that is meant, write (${asked} || '')`

const noItems = (cause: string): string =>
  `${cause}, so there are no items to look at; if that is meant, ask count(…) == 0 first`

function doubtAbout(absence: Absence, use: Use, text: string): string | undefined {
  const { from, absentPrefix, isNull, isEmpty, isOptional, asked } = absence
  const cause = describeAbsence(absence)
  if (use === 'search') return `${cause}, so this looks for ${quote(text)}; ${withDefault(absence)}`
  if (use === 'list' && from === 'variable') return noItems(cause)
  if (isOptional || (from !== 'data' && from !== 'result')) return undefined
  if (use === 'flag')
    return (
      absentPrefix && `${cause}, and so is all below it; if that is meant, ask ${absentPrefix} != '' first`
    )
  if (isNull || isEmpty) return undefined
  if (use === 'list') return absence.isOwnerEmpty ? undefined : noItems(cause)
  return `${cause}, and reads as ''; if that is meant, ask ${asked} == '' first, or write (${asked} || '')`
}

/** Adds a note for each absence in a value, and throws the error or records the doubt that this use calls for. */
export function reportAbsent(value: Value | null, use: Use, reporter: Reporter, attribute?: string): void {
  if (use === 'carried') return
  const missing = use === 'list' && whyMissing(value)
  if (missing) reporter.doubt(noItems(missing))
  for (const absence of absencesIn(value)) {
    const { at, typoOf, isEmpty } = absence
    const cause = describeAbsence(absence)
    if (use === 'explicit') reporter.addNote({ note: cause })
    else if (typoOf) throw new GateError(`${cause}; did you mean ${typoOf}?`, { at, attribute })
    else {
      const text = value instanceof Incomplete ? value.text : ''
      if (use === 'search' && text === '' && !isEmpty)
        throw new GateError(`${cause}, so there is nothing to look for`, { at, attribute })
      reporter.addNote({ note: cause })
      const message = doubtAbout(absence, use, text)
      if (message)
        reporter.doubt(message, { at, isOfAbsentData: use !== 'search' && absence.from !== 'variable' })
    }
  }
}

/**
 * Records a doubt about a computed search term that is empty. Every text contains '', and an empty path is the base
 * folder.
 */
export function doubtEmptySearch(attribute: string, context: Context): void {
  if (context.formOf(attribute) !== 'computed') return
  const { name, syntax } = context.element
  const advice = syntax === 'xml' ? 'test it with <equals> first' : "write || '' after it"
  context.doubt(`the ${attribute} of ${name} is empty; if that is meant, ${advice}`)
}
