import * as core from '@actions/core'
import { markOf } from '../report/log.js'
import type { Location, Report } from '../report/types.js'
import { blockers, checkSentence, doubtWarnings, reasonWithPlace } from '../report/sentences.js'
import { stdout } from '../shell/output.js'

/** GitHub shows at most ten annotations of each type for a step. */
const MAX_WARNINGS = 10

const annotationAt = (location: Location | undefined): core.AnnotationProperties =>
  location?.file ? { file: location.file, startLine: location.line, startColumn: location.column } : {}

export function annotate(report: Report, moreWarnings: string[], stepFails: boolean): void {
  const advisory = report.checks.filter((check) => markOf(check) === 'advisory')
  const doubtPlaces = doubtWarnings(report.checks)
  const warnings = [
    ...[...moreWarnings, ...report.warnings].map((message) => ({
      message,
      location: doubtPlaces.get(message),
    })),
    ...advisory.map((check) => ({ message: checkSentence(check), location: check.location })),
  ]
  const shown = warnings.length > MAX_WARNINGS ? warnings.slice(0, MAX_WARNINGS - 1) : warnings
  // @actions/core writes to Node's stream, which must then be flushed before the exit.
  if (stepFails || shown.length > 0) stdout.open()
  for (const { message, location } of shown) core.warning(message, annotationAt(location))
  if (shown.length < warnings.length) core.warning(`and ${warnings.length - shown.length} more warnings`)
  if (stepFails) {
    core.error(
      reasonWithPlace(report),
      annotationAt(report.error?.location ?? blockers(report.checks)[0]?.location),
    )
  }
}
