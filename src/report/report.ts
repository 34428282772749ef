import type { Doubt as RawDoubt } from '../engine/model/doubt.js'
import type { Explanation as RawExplanation } from '../engine/model/explanation.js'
import type { Check, RawReport } from '../engine/model/raw-report.js'
import { markUses, readMarks } from '../engine/state/occurrences.js'
import type { GateError } from '../support/errors.js'
import { placeOf } from '../support/position.js'
import { isQuotable, quote } from '../support/wording.js'
import { evidenceOf, showEvidence } from './evidence.js'
import { excerptAt } from './excerpt.js'
import { escapeLine } from './escape.js'
import { describeProblems, locate, type PlaceScope } from './problems.js'
import type { Redactor } from './redact.js'
import type { CheckReport, Explanation, Problem, Report } from './types.js'
import { assumedSentence, preventsPass, doubtWarnings, overallReason, problemSentence } from './sentences.js'

export interface ReportScope extends PlaceScope {
  warnings: Iterable<string>
}

const unlessEmpty = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined)

const isAmong = (doubts: RawDoubt[] | undefined, { message, at }: RawDoubt): boolean =>
  doubts?.some((each) => each.message === message && each.at.offset === at.offset) ?? false

/** An `else` message that appears verbatim in the source used no variable, so it is marked as unrelated. */
function withMarkedMessage(check: Check): Check {
  const { message, at } = check
  return message && at.source.text.includes(message) ? { ...check, message: markUses(message) } : check
}

/** Redacts an explanation. Each of the check's `raised` doubts is shown at the innermost condition that has it. */
function explain(explanation: RawExplanation, raised: RawDoubt[], redactor: Redactor): Explanation {
  const { name, result, reason, links, children } = explanation
  const within = raised.filter((doubt) => isAmong(explanation.doubts, doubt))
  const own = within.filter((doubt) => !children.some(({ doubts }) => isAmong(doubts, doubt)))
  return {
    name: redactor.line(name),
    result,
    reason: redactor.line(reason),
    links: links?.map(({ title, url }) => ({ title: redactor.line(title), url: escapeLine(url) })),
    doubts: unlessEmpty(own.map(({ message }) => redactor.line(message))),
    children: unlessEmpty(children.map((child) => explain(child, raised, redactor))),
  }
}

/** A value entry's reason shows its output, which during a wait may be newer than its explanation. */
function reasonOf({ reason, explanation }: Check, value: string | undefined): string {
  if (value === undefined) return reason
  const explained = explanation?.reason
  const isCurrent = explained && (!isQuotable(value) || readMarks(explained).text.includes(quote(value)))
  return isCurrent ? explained : `is ${quote(value)}`
}

function describeCheck(check: Check, value: string | undefined, scope: ReportScope): CheckReport {
  const { name, named, advisory, isValue, result, message, note, timedOut, attempts } = check
  const { explanation, doubts = [], error } = check
  const { redactor } = scope
  return {
    name: escapeLine(name),
    named,
    advisory,
    isValue,
    result,
    reason: redactor.line(reasonOf(check, value)),
    message: message && redactor.line(message),
    note,
    timedOut,
    attempts,
    location: locate(check.at, scope),
    doubts: unlessEmpty(
      doubts.map((doubt) => ({
        message: redactor.line(doubt.message),
        location: locate(doubt.at, scope),
        isError: error?.message === doubt.message || undefined,
      })),
    ),
    evidence: showEvidence(evidenceOf(check), redactor),
    explanation: explanation && explain(explanation, doubts, redactor),
  }
}

const describeError = ({ message, at }: GateError, scope: ReportScope): Problem => ({
  message: scope.redactor.line(message),
  location: at && locate(at, scope),
  excerpt: at && excerptAt(placeOf(at), scope.redactor),
})

/** Builds the report for one channel. Every text except the properties and values is a single escaped line. */
export function toReport(given: RawReport, scope: ReportScope): Report {
  const rawReport = { ...given, checks: given.checks.map(withMarkedMessage) }
  const { redactor } = scope
  const { values = new Map<string, string>() } = rawReport
  const checks = rawReport.checks.map((check) =>
    describeCheck(
      check,
      check.isValue && check.result === 'true' ? values.get(check.name) : undefined,
      scope,
    ),
  )
  const error = rawReport.error ?? rawReport.checks.find((check) => check.error)?.error
  const failed = checks.filter(preventsPass)
  const problems = describeProblems(rawReport.problems ?? [], scope)
  const assumed = unlessEmpty(rawReport.assumed?.map(escapeLine) ?? [])
  const errorMessage = error && redactor.line(error.message)
  return {
    result: rawReport.result,
    passed: rawReport.result === 'true',
    reason:
      redactor.line(overallReason(rawReport)) +
      (assumed && rawReport.result === 'true' ? `; ${assumedSentence(assumed)}` : ''),
    timedOut: failed.some(({ timedOut }) => timedOut),
    attempts: checks.reduce((most, { attempts }) => Math.max(most, attempts), 0),
    elapsedMs: Math.round(rawReport.elapsedMs),
    failed: failed.map(({ name }) => name),
    checks,
    properties: Object.fromEntries(rawReport.properties),
    values: Object.fromEntries(values),
    assumed,
    warnings: [
      ...doubtWarnings(checks).keys(),
      ...problems.flatMap((problem) => (problem.message === errorMessage ? [] : problemSentence(problem))),
      ...[...scope.warnings].map((text) => redactor.line(text)),
    ],
    problems: unlessEmpty(problems),
    error: error && {
      ...describeError(error, scope),
      // A check shows the evidence of its own error.
      evidence: showEvidence(rawReport.error?.evidence ?? [], redactor),
    },
  }
}
