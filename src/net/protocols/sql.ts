/** What PostgreSQL and MySQL have in common. */
import type { Context } from '../../engine/declaring/context.js'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { Unreachable } from '../probe.js'
import { loadTls, type TlsSettings, wantsTls } from '../transport/tls.js'
import type { Service } from './service.js'

export interface SqlTls {
  settings: TlsSettings
  isRequired: boolean
}

/** The modes of libpq and of the mysql client, with the spellings that common drivers add. */
const MODES = [
  ['disable', /^(disabled?|false|0)$/],
  ['prefer', /^(allow|prefer|preferred)$/],
  ['require', /^(required?|no-verify|skip-verify)$/],
  ['verify-ca', /^verify-ca$/],
  ['verify-full', /^(verify-full|verify-identity|true|1|\{.*\})$/],
] as const

function modeOf(written: string): (typeof MODES)[number][0] {
  const mode = MODES.find(([, spelling]) => spelling.test(written.toLowerCase().replace('_', '-')))?.[0]
  if (mode) return mode
  const message = `${quote(written)} is not one of the TLS modes ${MODES.map(([name]) => name).join(', ')}`
  throw new GateError(message, { attribute: 'url' })
}

/** As with the servers' own clients, `prefer` and `require` check a certificate only where `ca` is given. */
export async function sqlTls(service: Service, { project }: Context): Promise<SqlTls | undefined> {
  const root = service.parameter('sslrootcert', 'ssl-ca')
  const files = {
    ca: service.tls.ca ?? (root === 'system' ? undefined : root),
    cert: service.tls.cert ?? service.parameter('sslcert', 'ssl-cert'),
    key: service.tls.key ?? service.parameter('sslkey', 'ssl-key'),
    insecure: service.tls.insecure,
  }
  const implied = (files.ca ?? root) ? 'verify-full' : wantsTls(files) ? 'require' : 'prefer'
  const mode = modeOf(
    service.parameter('sslmode', 'ssl-mode', 'sslMode', 'ssl_mode', 'ssl', 'tls') ?? implied,
  )
  if (mode === 'disable') return undefined
  const isChecked = mode.startsWith('verify') || files.ca !== undefined
  const settings = await loadTls({ ...files, insecure: files.insecure || !isChecked }, project)
  if (mode !== 'verify-full') settings.checkServerIdentity = () => undefined
  return { settings, isRequired: mode !== 'prefer' }
}

export const offersNoTls = (): Unreachable => new Unreachable('does not offer TLS, which was asked for')

export const serving = (isSecure: boolean): Finding =>
  finding(true, `accepts the login${isSecure ? ' over TLS' : ''}`)

function textOf(value: unknown): string {
  if (typeof value === 'string') return value
  // BIT columns come as bytes.
  if (Buffer.isBuffer(value)) return value.every((byte) => byte === 0) ? '0' : value.toString()
  return JSON.stringify(value)
}

/** Drivers give big and exact numbers as text. */
export function judgeRow(row: unknown[] | undefined): Finding {
  if (!row) return finding(false, 'is up, but the query returned no row')
  if (row[0] === null || row[0] === undefined) return finding(false, 'is up, but the query returned null')
  const text = textOf(row[0])
  const holds = !/^(false|-?0+(\.0*)?)$/i.test(text)
  return finding(holds, `is up, ${holds ? 'and' : 'but'} the query returned ${quote(text)}`)
}

/** A table that is missing may be on its way, but a query that cannot be parsed never will be right. */
export function queryFailed(message: string, isSyntax: boolean): Finding {
  if (isSyntax) throw new GateError(`the query is not valid SQL: ${quote(message)}`, { attribute: 'query' })
  return finding(false, `is up, but the query failed: ${quote(message)}`)
}
