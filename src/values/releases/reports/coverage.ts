import type { Context } from '../../../engine/declaring/context.js'
import type { Resource } from '../../../resources/resource.js'
import { NotYet } from '../../../support/errors.js'
import { Malformed } from '../../../support/malformed.js'
import { plural } from '../../../support/wording.js'
import { XmlReader } from '../../../syntax/xml/reader.js'
import { attributeIn } from '../../../syntax/xml/scanner.js'
import { parseFailure } from '../../data/load.js'
import { GoProfileReader } from './go-profile.js'
import { LcovReader, type Lines } from './lcov.js'
import { streamReport } from './stream.js'

interface Found extends Lines {
  /** From 0 to 1, where a report counts no lines. */
  rate?: number
}

/** Cobertura has its totals on the root, and JaCoCo in the root's own counters. */
function xmlReader(found: Found): XmlReader {
  let depth = 0
  return new XmlReader(
    {
      open({ name, attributes }) {
        if (++depth > 2) return
        // Some tools write numbers as their locale does.
        const number = (key: string): number => Number(attributeIn(attributes, key)?.replace(',', '.') || NaN)
        if (depth === 2) {
          if (name === 'counter' && attributeIn(attributes, 'type') === 'LINE')
            Object.assign(found, { covered: number('covered'), total: number('covered') + number('missed') })
        } else if (name === 'coverage' && number('lines-valid') >= 0 && number('lines-covered') >= 0)
          Object.assign(found, { covered: number('lines-covered'), total: number('lines-valid') })
        else if (name === 'coverage' && number('line-rate') >= 0) found.rate = number('line-rate')
        else if (name !== 'report') throw new Malformed(`its root, <${name}>, has no line-rate`)
      },
      close: () => void depth--,
    },
    { allowsAnyCharacter: true },
  )
}

export async function coverageIn(report: Resource, context: Context): Promise<number> {
  const found: Found = { covered: 0, total: 0 }
  let unit = 'line'
  try {
    await streamReport(report, context.signal, (start) => {
      if (/^\s*</.test(start)) return xmlReader(found)
      if (/^\s*(TN:|SF:|#)/.test(start)) return new LcovReader(found)
      if (!/^\s*mode: /.test(start)) throw new Malformed('it begins with none of <, TN:, SF: and mode:')
      unit = 'statement'
      return new GoProfileReader(found)
    })
    if (found.rate === undefined && found.total === 0)
      throw new NotYet(`${report.label} measures no ${unit}s`)
    const rate = found.rate ?? found.covered / found.total
    if (!(rate >= 0 && rate <= 1)) throw new Malformed('its counts of lines make no percentage')
    if (found.total > 0)
      context.cite({ note: `${report.label} covers ${found.covered} of ${plural(found.total, unit)}` })
    // Only the noise of binary fractions is rounded away: 79.996 must not pass for 80.
    return Number((rate * 100).toPrecision(12))
  } catch (error) {
    throw parseFailure(error, report, 'a Cobertura, JaCoCo, lcov or Go report')
  }
}
