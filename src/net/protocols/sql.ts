/** What PostgreSQL and MySQL have in common. */
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import type { Sight } from '../probe.js'

export const serving = (isSecure: boolean): Verdict =>
  verdict(true, `accepts the login${isSecure ? ' over TLS' : ''}`)

function textOf(value: unknown): string {
  if (typeof value === 'string') return value
  // BIT columns come as bytes.
  if (Buffer.isBuffer(value)) return value.every((byte) => byte === 0) ? '0' : value.toString()
  return JSON.stringify(value)
}

/** Drivers give big and exact numbers as text. */
export function judgeRow(row: unknown[] | undefined): Verdict {
  if (!row) return verdict(false, 'is up, but the query returned no row')
  if (row[0] === null || row[0] === undefined) return verdict(false, 'is up, but the query returned null')
  const text = textOf(row[0])
  const holds = !/^(false|-?0+(\.0*)?)$/i.test(text)
  return verdict(holds, `is up, ${holds ? 'and' : 'but'} the query returned ${quote(text)}`)
}

/** A table that is missing may be on its way, but a query that cannot be parsed never will be right. */
export function queryFailed(message: string, isSyntax: boolean): Sight {
  if (isSyntax) throw new GateError(`the query is not valid SQL: ${quote(message)}`, { attribute: 'query' })
  return {
    ...verdict(false, `is up, but the query failed: ${quote(message)}`),
    doubt: `cannot run the query: ${quote(message)}; to ask whether a table is there, query information_schema.tables`,
  }
}
