import fs from 'node:fs'
import { messageOf } from '../support/errors.js'
import { summaryOf } from './summary.js'
import type { Report } from './types.js'

/**
 * Appends the report to the job summary. Failures are returned as warnings, because they must not change the
 * result.
 */
export function appendSummary(report: Report): string[] {
  const file = process.env.GITHUB_STEP_SUMMARY
  if (!file) return ['no summary was written, as GITHUB_STEP_SUMMARY is not set']
  try {
    fs.appendFileSync(file, summaryOf(report))
    return []
  } catch (error) {
    return [`the summary could not be written: ${messageOf(error)}`]
  }
}
