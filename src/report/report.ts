import type { Explanation as RawExplanation } from '../engine/answers/explanation.js'
import type { Check, Outcome } from '../engine/answers/outcome.js'
import type { GateError } from '../support/errors.js'
import { showPath } from '../support/paths.js'
import { placeOf, type Position } from '../support/position.js'
import { listSome, plural } from '../support/wording.js'
import { excerptAt } from './excerpt.js'
import { inert } from './inert.js'
import type { Redactor } from './redact.js'
import type { CheckReport, Explanation, Location, Problem, Report } from './types.js'

const MOST_REASONS = 3

export const blocks = ({ result, advisory }: Pick<Check, 'result' | 'advisory'>): boolean =>
  result === 'error' || (result === 'false' && !advisory)

export function checkSentence({
  name,
  named,
  note,
  reason,
}: Pick<Check, 'name' | 'named' | 'note' | 'reason'>): string {
  return [named ? name : '', note, reason].filter(Boolean).join(': ')
}

function overallReason({ result, checks, error, isChecklist }: Outcome): string {
  if (error) return error.message
  if (checks.length === 0) return 'the source is valid'
  if (result === 'true' && (isChecklist || checks.length > MOST_REASONS)) {
    const unmet = checks.filter((check) => check.result !== 'true').map(({ name }) => name)
    const advice = unmet.length > 0 ? `; advisory, not met: ${listSome(unmet)}` : ''
    return `${checks.length - unmet.length} of ${plural(checks.length, 'check')} passed${advice}`
  }
  const errorsFirst = checks
    .filter(blocks)
    .sort((a, b) => Number(b.result === 'error') - Number(a.result === 'error'))
  return listSome((result === 'true' ? checks : errorsFirst).map(checkSentence), MOST_REASONS, '; ')
}

export interface ReportScope {
  redactor: Redactor
  /** Files are named from here. */
  root: string
  warnings: Iterable<string>
}

/** The outcome as one channel may show it. Every text in it but the properties is a single, inert line. */
export function toReport(outcome: Outcome, { redactor, root, warnings }: ReportScope): Report {
  const clean = (text: string): string => redactor.line(text)

  function locate(at: Position): Location {
    const { file, line, column } = placeOf(at)
    const shown = file && showPath({ basedir: root, platform: process.platform }, file).replaceAll('\\', '/')
    return { file: shown && clean(shown), line, column }
  }

  const explain = ({ name, result, reason, links, children }: RawExplanation): Explanation => ({
    name: clean(name),
    result,
    reason: clean(reason),
    links: links?.map(({ title, url }) => ({ title: clean(title), url: inert(url) })),
    children: children.length > 0 ? children.map(explain) : undefined,
  })

  const describe = ({ message, at }: GateError): Problem => ({
    message: clean(message),
    location: at && locate(at),
    excerpt: at && excerptAt(placeOf(at)),
  })

  const checks = outcome.checks.map(
    ({ name, named, advisory, result, reason, note, timedOut, attempts, at, explanation }): CheckReport => ({
      name: inert(name),
      named,
      advisory,
      result,
      reason: clean(reason),
      note,
      timedOut,
      attempts,
      location: locate(at),
      explanation: explanation && explain(explanation),
    }),
  )
  const error = outcome.error ?? outcome.checks.find((check) => check.error)?.error
  const failed = checks.filter(blocks)
  return {
    result: outcome.result,
    passed: outcome.result === 'true',
    reason: clean(overallReason(outcome)),
    timedOut: failed.some(({ timedOut }) => timedOut),
    attempts: checks.reduce((most, { attempts }) => Math.max(most, attempts), 0),
    elapsedMs: Math.round(outcome.elapsedMs),
    failed: failed.map(({ name }) => name),
    checks,
    properties: Object.fromEntries(outcome.properties),
    warnings: [
      ...outcome.checks.flatMap(({ doubts = [] }) => doubts.map(({ message }) => message)),
      ...warnings,
    ].map(clean),
    error: error && describe(error),
  }
}
