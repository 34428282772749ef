/** The code that the PostgreSQL and MySQL conditions share. */
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import type { ProbeVerdict } from '../probe.js'

export const acceptsLogin = (isSecure: boolean): Verdict =>
  verdict(true, `accepts the login${isSecure ? ' over TLS' : ''}`)

function textOf(value: unknown): string {
  if (typeof value === 'string') return value
  // The driver returns BIT columns as bytes.
  if (Buffer.isBuffer(value)) return value.every((byte) => byte === 0) ? '0' : value.toString()
  return JSON.stringify(value)
}

/** Tests the first value as text, because drivers return big integers and decimals as strings. */
export function judgeRow(row: unknown[] | undefined): Verdict {
  if (!row) return verdict(false, 'is up, but the query returned no row')
  if (row[0] === null || row[0] === undefined) return verdict(false, 'is up, but the query returned null')
  const text = textOf(row[0])
  const holds = !/^(false|-?0+(\.0*)?)$/i.test(text)
  return verdict(holds, `is up, ${holds ? 'and' : 'but'} the query returned ${quote(text)}`)
}

/** A missing table may still be created, so it gives a false. A syntax error is permanent, so it throws. */
export function queryFailed(message: string, isSyntax: boolean): ProbeVerdict {
  if (isSyntax) throw new GateError(`the query is not valid SQL: ${quote(message)}`, { attribute: 'query' })
  return {
    ...verdict(false, `is up, but the query failed: ${quote(message)}`),
    doubt: `cannot run the query: ${quote(message)}; to ask whether a table is there, query information_schema.tables`,
  }
}
