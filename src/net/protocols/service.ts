import type { Context } from '../../engine/declaring/context.js'
import type { Verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { typoAmong } from '../../support/nearest.js'
import { listChoices, quote } from '../../support/wording.js'
import { hideUnlessNamed, invalidHost } from '../address.js'
import { isHost, showEndpoint, splitHostPort } from '../hosts.js'
import type { TlsInput } from '../request-attributes.js'
import { type ConnectionString, parseConnectionString, PASSWORD_NAMES } from './connection-string.js'
import type { LoginInput } from './service-attributes.js'

export interface Server {
  /** A name, an address, or the path of a Unix socket. */
  host: string
  port?: number
}

/** The service to log in to. `user` and `password` are already merged from the attributes and the URL. */
export interface Service {
  /** The address for messages, without credentials. */
  shown: string
  scheme: string
  /** There is at least one server. */
  servers: Server[]
  user?: string
  /** An empty password is kept, since it differs from no password. */
  password?: string
  /** The database, or the virtual host. */
  database?: string
  tls: TlsInput
  query?: string
  /**
   * Returns the first of these parameters that the address has. Names are in lower case, without spaces,
   * hyphens and underscores.
   */
  parameter: (...names: string[]) => string | undefined
}

export type ServiceCheck = (input: LoginInput, context: Context) => Promise<Verdict>

export const badAddress = (message: string): GateError => new GateError(message, { attribute: 'url' })

export const isOn = (value = ''): boolean => /^(true|yes|on|1)$/i.test(value)
export const isOff = (value = ''): boolean => /^(false|no|off|0)$/i.test(value)

/** Unknown parameters are ignored, since they may belong to an ORM. A clear typo of a known parameter is an error. */
const parametersOf =
  ({ parameters }: ConnectionString): Service['parameter'] =>
  (...names) => {
    const typo = [...parameters.keys()].find((key) => !names.includes(key) && typoAmong(key, names))
    if (typo) throw badAddress(`the url has the parameter ${typo}; did you mean ${typoAmong(typo, names)}?`)
    return names.map((name) => parameters.get(name)).find(Boolean)
  }

/** As in libpq, `ports` has one port for all hosts, or one for each. */
export function serversOf(hosts: string, ports = '', attribute = 'url'): Server[] {
  const given = ports.split(',')
  return hosts.split(',').map((each, index) => {
    const { host, port: own } = splitHostPort(each.trim())
    const port = given[given.length > 1 ? index : 0] || own
    if (/^\d+$/.test(host) || !(host === '' || host.startsWith('/') || isHost(host)))
      throw invalidHost(host, attribute)
    if (port !== undefined && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65_535))
      throw new GateError('the port is not between 1 and 65535', { attribute })
    return { host: host || 'localhost', port: port === undefined ? undefined : Number(port) }
  })
}

export const showServer = ({ host, port }: Server): string =>
  port === undefined ? host : showEndpoint(host, port)

function loginOf(input: LoginInput, address: ConnectionString): Pick<Service, 'user' | 'password'> {
  const parameter = parametersOf(address)
  const passwords = [
    input.password,
    parameter(...PASSWORD_NAMES),
    ...PASSWORD_NAMES.map((name) => address.parameters.get(name)),
    address.password,
  ]
  return {
    user: input.user || parameter('user', 'username', 'userid', 'uid') || address.user || undefined,
    password: passwords.find(Boolean) ?? passwords.find((each) => each === ''),
  }
}

function checkScheme(text: string, { scheme }: ConnectionString, schemes: readonly string[]): void {
  if (text === '') throw badAddress('the url is empty')
  if (scheme !== undefined && !schemes.includes(scheme))
    throw badAddress(
      `the url does not start with ${listChoices(schemes.slice(0, 2).map((each) => `${each}://`))}`,
    )
  const [, word = ''] = /^(?:jdbc:)?(\w+):(?![\d,]|\/\/|.*[@=])/.exec(text) ?? []
  if (schemes.includes(word)) throw badAddress(`write // after ${word}:, as in ${word}://localhost`)
}

function readService(
  input: LoginInput,
  schemes: readonly string[],
  context: Context,
  adapt = (address: ConnectionString): ConnectionString => address,
): Service {
  const { insecure, ca, cert, key, query } = input
  const address = adapt(parseConnectionString(input.url.trim(), schemes))
  const { scheme = schemes[0] ?? '' } = address
  const parameter = parametersOf(address)
  const { user, password } = loginOf(input, address)
  const hosts = parameter('host', 'server', 'datasource') ?? address.hosts
  const database = parameter('dbname', 'database', 'db', 'initialcatalog') ?? (address.path || undefined)
  hideUnlessNamed(
    [...address.written, address.password ?? '', password ?? ''],
    [scheme, schemes[0], splitHostPort(hosts).host, database, user],
    context.project.run.secrets,
  )
  checkScheme(input.url.trim(), address, schemes)
  if (query?.trim() === '') throw new GateError(`the query ${quote(query)} is empty`, { attribute: 'query' })
  if (input.user === '' && user === undefined && password === undefined)
    context.doubt('the user is empty, so any demand for a login passes; if that is meant, leave user out')
  // As in psql, a host given as a parameter keeps the port of the URL.
  const inherited = hosts === address.hosts ? undefined : splitHostPort(address.hosts).port
  const servers = serversOf(hosts, parameter('port') ?? inherited)
  return {
    shown: address.shown ?? servers.map(showServer).join(',') + (database ? `/${database}` : ''),
    scheme,
    servers,
    user,
    password,
    database,
    tls: { insecure, ca, cert, key },
    query,
    parameter,
  }
}

/** `adapt` lets one kind of service reinterpret the parsed connection string. */
export const serviceOf: typeof readService = (input, schemes, context, adapt) => {
  try {
    return readService(input, schemes, context, adapt)
  } catch (error) {
    // The error shows its source line, and only in a URL can a password be located without parsing. So any
    // other text that may hold one is masked whole.
    if (!input.url.includes('://') && /password|pwd|@/i.test(input.url))
      context.project.run.secrets.add(input.url, 'credential')
    throw error
  }
}
