import type { Context } from '../../engine/declaring/context.js'
import { quote } from '../../support/wording.js'
import { stillRunning, Unreachable } from '../probe.js'
import { loadTls, type TlsSettings, wantsTls } from '../transport/tls.js'
import { badAddress, isOff, isOn, type Service } from './service.js'

/** The TLS modes of libpq and the mysql client, with the aliases that common drivers add. */
const MODES = [
  ['disable', /^(disabled?|none|false|0)$/],
  ['allow', /^allow$/],
  ['prefer', /^(prefer|preferred)$/],
  ['require', /^(required?|noverify|skipverify|trust|\{.*rejectunauthorized"?:false.*\})$/],
  ['verify-ca', /^verifyca$/],
  ['verify-full', /^(verifyfull|verifyidentity|true|1|\{.*\})$/],
] as const

type Mode = (typeof MODES)[number][0]

export interface SqlTls {
  settings: TlsSettings
  mode: Mode
  isRequired: boolean
}

function modeOf(written: string): Mode {
  const mode = MODES.find(([, pattern]) => pattern.test(written.toLowerCase().replace(/[-_\s]/g, '')))?.[0]
  if (mode) return mode
  throw badAddress(`${quote(written)} is not one of the TLS modes ${MODES.map(([name]) => name).join(', ')}`)
}

/** Derives the mode from the options of JDBC, PyMySQL and Prisma, which apply if no mode is given. */
function switchedMode({ parameter }: Service): Mode | undefined {
  if (isOff(parameter('usessl')) || isOn(parameter('ssldisabled'))) return 'disable'
  if (isOn(parameter('sslverifyidentity')) || parameter('sslaccept') === 'strict') return 'verify-full'
  return isOn(parameter('verifyservercertificate', 'sslverifycert')) ? 'verify-ca' : undefined
}

const trustsAnyServer = ({ parameter }: Service): boolean =>
  isOn(parameter('trustservercertificate')) ||
  /NonValidatingFactory$|^accept_invalid_certs$/.test(parameter('sslfactory', 'sslaccept') ?? '')

/** As in the servers' own clients, `prefer` and `require` verify the certificate only if `ca` is given. */
export async function sqlTls(service: Service, { project }: Context): Promise<SqlTls | undefined> {
  const { parameter, tls } = service
  const root = parameter('sslrootcert', 'sslca', 'rootcertificate')
  const files = {
    ca: tls.ca ?? (root === 'system' ? undefined : root),
    cert: tls.cert ?? parameter('sslcert'),
    key: tls.key ?? parameter('sslkey'),
    insecure: tls.insecure || trustsAnyServer(service),
  }
  const isDemanded = wantsTls(files) || isOn(parameter('requiressl'))
  const implied = (files.ca ?? root) ? 'verify-full' : isDemanded ? 'require' : 'prefer'
  const mode = modeOf(parameter('sslmode', 'ssl', 'tls') ?? switchedMode(service) ?? implied)
  if (mode === 'disable') return undefined
  const isChecked = mode.startsWith('verify') || files.ca !== undefined
  const settings = await loadTls({ ...files, insecure: files.insecure || !isChecked }, project)
  if (mode !== 'verify-full') settings.checkServerIdentity = () => undefined
  return { settings, mode, isRequired: mode !== 'allow' && mode !== 'prefer' }
}

export const offersNoTls = (): Unreachable =>
  new Unreachable('does not offer TLS, which was asked for', { doubt: stillRunning('does not offer TLS') })
