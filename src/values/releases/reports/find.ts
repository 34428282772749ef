import type { Context } from '../../../engine/declaring/context.js'
import { FileResource } from '../../../resources/file-resource.js'
import type { Resource } from '../../../resources/resource.js'
import { GateError, NotYet } from '../../../support/errors.js'
import { listChoices, plural, quote } from '../../../support/wording.js'
import { filesAt } from '../../data/source.js'
import type { ReportInput } from './input.js'

type OnUnmatched = (message: string) => void

/**
 * Returns at least one report, or throws. `onUnmatched` is called for each pattern without a match, so that
 * one report cannot hide that another is missing.
 */
export async function findReports(
  patterns: string[],
  context: Context,
  onUnmatched: OnUnmatched = (message) => context.doubt(message),
): Promise<Resource[]> {
  const { findFiles } = await import('../../../resources/patterns/find.js')
  const found = await findFiles(patterns, context)
  if (found.length === 0) throw new NotYet(`no report matches ${listChoices(patterns.map(quote))}`)
  const including = patterns.filter((pattern) => !pattern.startsWith('!'))
  for (const pattern of including.length > 1 ? including : []) {
    if ((await findFiles([pattern], context, { limit: 1 })).length === 0)
      onUnmatched(
        `no report matches ${quote(pattern)}; if either place will do, write them as one pattern, as in '{a,b}/*.xml'`,
      )
  }
  return found.map(({ path }) => new FileResource(path, context.project))
}

export async function reportsOf(
  { patterns: given, file, ref, resource }: ReportInput,
  context: Context,
  onUnmatched?: OnUnmatched,
): Promise<Resource[]> {
  if ([given, file, resource].filter((each) => each !== undefined).length !== 1)
    throw new GateError(`${context.element.name}() needs either paths or one resource`)
  if (resource) {
    if (ref !== undefined)
      throw new GateError('ref goes with a path, and not with a resource', { attribute: 'ref' })
    const reports = await resource.resources()
    if (reports.length === 0) throw new NotYet('the collection holds no report')
    return reports
  }
  if (ref !== undefined && given?.patterns.some((pattern) => pattern.includes('*')))
    throw new GateError('ref goes with paths, and not with patterns', { attribute: 'ref' })
  const reports = [...new Set(given?.paths ?? [file ?? ''])].map(await filesAt(ref, context))
  if (!given || ref !== undefined) return reports
  const { exists, directory } = (reports.length === 1 && (await reports[0]?.stat())) || {}
  const isPlain = given.patterns.length === 1 && !/[*?[{(]/.test(given.patterns.join())
  // A plain path that is missing gets its own error when it is read.
  return (exists ? !directory : isPlain) ? reports : findReports(given.patterns, context, onUnmatched)
}

/** Returns a text such as `lcov.info` or `3 reports`. */
export const describeReports = (reports: Resource[]): string =>
  (reports.length === 1 && reports[0]?.label) || plural(reports.length, 'report')
