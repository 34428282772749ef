import { type Finding, finding } from '../../../engine/answers/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import { FileResource } from '../../../resources/file-resource.js'
import { findFiles } from '../../../resources/patterns/find.js'
import { NotYet } from '../../../support/errors.js'
import { listChoices, plural, quote } from '../../../support/wording.js'
import { XmlReader } from '../../../syntax/xml/reader.js'
import { parseFailure } from '../../../values/data/load.js'
import { streamReport } from '../../../values/releases/reports/stream.js'
import { Tally } from './tally.js'

/** One suite's reports must not vouch for another's that are missing. */
async function doubtIdlePatterns(patterns: string[], context: Context): Promise<void> {
  const including = patterns.filter((pattern) => !pattern.startsWith('!'))
  for (const pattern of including.length > 1 ? including : []) {
    if ((await findFiles([pattern], context, { limit: 1 })).length === 0)
      context.doubt(
        `no report matches ${quote(pattern)}; if either place will do, write them as one pattern, as in '{a,b}/*.xml'`,
      )
  }
}

export async function judgeReports(patterns: string[], context: Context): Promise<Finding> {
  const found = await findFiles(patterns, context)
  if (found.length === 0) throw new NotYet(`no report matches ${listChoices(patterns.map(quote))}`)
  await doubtIdlePatterns(patterns, context)
  const tally = new Tally()
  for (const { path } of found) {
    const report = new FileResource(path, context.project)
    await streamReport(
      report,
      context.signal,
      () => new XmlReader(tally, { allowsAnyCharacter: true }),
    ).catch((error: unknown) => {
      throw parseFailure(error, report, 'a JUnit report')
    })
  }
  const { passed, failed, skipped, failures } = tally
  const where = `in ${found.length === 1 ? found[0]?.name : plural(found.length, 'report')}`
  const aside = skipped > 0 ? `, and ${skipped} skipped` : ''
  if (failed === 0)
    return finding(
      passed > 0,
      `finds ${passed > 0 ? `${plural(passed, 'test')} passed` : 'no test that ran'} ${where}${aside}`,
    )
  const titles = failures.slice(0, 5).map(({ title }) => title)
  const names = `${titles.join(', ')}${failed > titles.length ? ' and more' : ''}`
  const text = failures
    .map(({ title, message }) => (message ? `${title}: ${message.split('\n', 1)[0]}` : title))
    .join('\n')
  return {
    ...finding(false, `finds ${failed} of ${plural(passed + failed, 'test')} failed ${where}: ${names}`),
    evidence: [{ title: 'the tests that failed', text, keep: 'start' }],
  }
}
