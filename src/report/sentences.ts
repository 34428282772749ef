// Builds the sentences that state a result, which all channels share.
import type { Check, RawReport } from '../engine/model/raw-report.js'
import { markUses } from '../engine/state/occurrences.js'
import { listSome, plural } from '../support/wording.js'
import type { CheckReport, Doubt, Location, Report, SourceProblem } from './types.js'

const MAX_REASONS = 3

type CheckSummary = Pick<Check, 'name' | 'named' | 'advisory' | 'result' | 'note' | 'reason' | 'message'>

export const preventsPass = ({ result, advisory }: CheckSummary): boolean =>
  result === 'error' || (result === 'false' && !advisory)

/** Returns the checks that prevent a pass: errors first, then the checks with an `else` message. */
export function blockers<T extends CheckSummary>(checks: T[]): T[] {
  const rank = ({ result, message }: CheckSummary): number => (result === 'error' ? 0 : message ? 1 : 2)
  return checks.filter(preventsPass).sort((a, b) => rank(a) - rank(b))
}

export function checkSentence({ name, named, note, reason, message }: CheckSummary): string {
  const seen = [named ? name : '', note, reason].filter(Boolean).join(': ')
  return message ? `${message} (${seen})` : seen
}

function tally(checks: Check[]): string {
  const unmet = checks
    .filter(({ result }) => result !== 'true')
    .map(({ name, message }) => (message ? `${message} (${name})` : name))
  const advice = unmet.length > 0 ? `; advisory, not met: ${listSome(unmet)}` : ''
  return markUses(`${checks.length - unmet.length} of ${plural(checks.length, 'check')} passed`) + advice
}

export function overallReason({ result, checks: all, error, isChecklist }: RawReport): string {
  if (error) return error.message
  // Names and notes are marked as unrelated, so that a variable with the same text does not get them redacted.
  const entries = all.map((each) => ({ ...each, name: markUses(each.name), note: markUses(each.note ?? '') }))
  if (entries.length === 0) return 'the source is valid'
  if (result !== 'true') return listSome(blockers(entries).map(checkSentence), MAX_REASONS, '; ')
  const checks = entries.filter(({ isValue }) => !isValue)
  if (checks.length === 0) return `${plural(entries.length, 'value')} set, and nothing to check`
  return isChecklist || checks.length > MAX_REASONS ? tally(checks) : checks.map(checkSentence).join('; ')
}

export const assumedSentence = (names: string[]): string =>
  `this pass rests on what is assumed: ${names.join(', ')}`

export const describeLocation = ({ file, line, column }: Location): string =>
  `${file ? `${file}, ` : ''}line ${line}, column ${column}`

/**
 * Returns the deciding reason, with the error's location if there is one. Among several reasons, the error's is
 * first.
 */
export function reasonWithPlace({ reason, error, failed }: Report): string {
  if (!error?.location) return reason
  const place = describeLocation(error.location)
  return failed.length > 1 ? `${place}: ${reason}` : `${reason} (${place})`
}

export const doubtSentence = ({ message, location }: Doubt): string =>
  `${message} (${describeLocation(location)})`

export const problemSentence = ({ message, file, range }: SourceProblem): string =>
  doubtSentence({ message, location: { file, ...range.start } })

/** Omits the doubt that `strict` turned into the check's error, because the reason already shows it. */
export const nonErrorDoubts = ({ doubts = [] }: CheckReport): Doubt[] =>
  doubts.filter(({ isError }) => !isError)

/** Maps the text of each distinct doubt's warning to its location. */
export function doubtWarnings(checks: CheckReport[]): Map<string, Location> {
  const doubts = checks.flatMap((check) => check.doubts ?? [])
  const warnings = new Map(doubts.map((doubt) => [doubtSentence(doubt), doubt.location]))
  for (const doubt of doubts) if (doubt.isError) warnings.delete(doubtSentence(doubt))
  return warnings
}

/** Returns a phrase such as `2 errors and 1 warning in 3 gates`. */
export function problemsSentence(problems: SourceProblem[], gates: number): string {
  const counts = (['error', 'warning'] as const).flatMap((severity) => {
    const { length } = problems.filter((problem) => problem.severity === severity)
    return length > 0 ? plural(length, severity) : []
  })
  return `${counts.join(' and ') || 'no problems'} in ${plural(gates, 'gate')}`
}
