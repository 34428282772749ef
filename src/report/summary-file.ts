import fs from 'node:fs'
import { messageOf } from '../support/errors.js'
import { summaryOf } from './summary.js'
import type { Report } from './types.js'

/** Adds the report to the job summary. Returns warnings, since a lost summary must not change the verdict. */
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
