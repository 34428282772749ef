import type { Resource } from '../../../../resources/resource.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../../../../support/limits.js'
import { Malformed } from '../../../../support/malformed.js'
import { TooLarge } from '../../../data/formats/memory-budget.js'
import { readJson } from '../../../data/formats/json.js'
import { runWithPauses } from '../../../data/formats/parsing.js'
import { parseFailure } from '../../../data/load.js'
import { streamReport, type TextReader } from '../stream.js'
import { GoProfileReader } from './go-profile.js'
import { readJsonReport } from './json.js'
import { LcovReader } from './lcov.js'
import type { ReadOptions, CoverageReport } from './report.js'
import { xmlReader } from './xml.js'

/** Reads a report, detecting its format from its first characters. */
export async function readReport(
  source: Resource,
  options: ReadOptions,
  signal: AbortSignal,
): Promise<CoverageReport> {
  const report: CoverageReport = { files: [] }
  let json = ''
  const jsonReader: TextReader = {
    write(text) {
      if ((json += text).length > MAX_CONTENT_BYTES)
        throw new TooLarge(`JSON has a limit of ${formatMebibytes(MAX_CONTENT_BYTES)}, and lcov has none`)
    },
    end() {},
  }
  try {
    await streamReport(source, signal, (start) => {
      if (/^\s*</.test(start)) return xmlReader(report, options)
      if (/^\s*\{/.test(start)) return jsonReader
      if (/^\s*(TN:|SF:|#)/.test(start)) return new LcovReader(report, options)
      if (/^\s*mode: /.test(start)) return new GoProfileReader(report, options)
      throw new Malformed('it begins with none of <, {, TN:, SF: and mode:')
    })
    return json ? readJsonReport(await runWithPauses(readJson(json), signal), options) : report
  } catch (error) {
    throw parseFailure(
      error,
      source,
      'an lcov, Cobertura, JaCoCo, Clover, istanbul, coverage.py or Go report',
    )
  }
}
