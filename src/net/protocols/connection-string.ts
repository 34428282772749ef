/** Parses the connection string formats of common clients, since a job often has the address in no other form. */
import { decodeCredential as decode, splitCredentials, type SplitUrl } from '../../support/credentials.js'
import { GateError } from '../../support/errors.js'

export interface ConnectionString {
  /** Undefined if the format has no scheme. */
  scheme?: string
  /** `host:port`, or several separated by commas. */
  hosts: string
  /** The URL's path, without its first slash. */
  path?: string
  user?: string
  password?: string
  /** Keys are in lower case, without spaces, hyphens and underscores. If a name is repeated, the last value wins. */
  parameters: Map<string, string>
  /** The text as written, without the credentials. It is undefined if a password could be anywhere in the text. */
  shown?: string
  /** The passwords as written, before decoding or unescaping, so that this form is masked too. */
  written: string[]
}

type Pair = [name: string, value: string, written?: string]

export const PASSWORD_NAMES = ['password', 'pwd']

/** JDBC, R2DBC and SQLAlchemy add a driver name before or after the scheme. */
const URL_START = /^(?:jdbc:|r2dbcs?:(?:pool:)?)?(\w+)(?:[+:]([\w+]+))?:\/\//i
/** Matches a URL with several hosts and no credentials, in which any @ belongs to a parameter. */
const HOSTS_THEN_QUERY = /^[^/]*\/\/([\w.-]+(:\d+)?,)+[\w.-]+(:\d+)?(\/[^@?]*)?\?\w+=/
/** Go's `user:password@tcp(host:port)/database?…`, and the same without a server. */
const GO_FORM = /^(?:([^:]*)(?::(.*))?@)?(?:(?:tcp[46]?|unix)\((.*?)\)|(?<=@))(?:\/([^/?]*))?(?:\?(.*))?$/s
/** libpq's `name=value name='a value'` */
const BLANK_PAIR = /\s*(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|((?:[^\s\\]|\\.)*))\s*/gsy
/** ADO.NET's and PDO's `Name=value;Other Name="a;value"` */
const SEMICOLON_PAIR = /\s*([\w -]+?)\s*=\s*(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|([^;]*?))\s*(?:;[;\s]*|$)/gy

function withPairs(pairs: Pair[]): Pick<ConnectionString, 'parameters' | 'written'> {
  const named = pairs.map(([name, ...rest]): Pair => [name.toLowerCase().replace(/[-_ ]/g, ''), ...rest])
  return {
    parameters: new Map(named.map(([name, value]) => [name, value])),
    written: named.flatMap(([name, value, written = value]) =>
      PASSWORD_NAMES.includes(name) ? written : [],
    ),
  }
}

function splitPair(text: string): Pair {
  const [name = '', ...value] = text.split('=')
  return [name, value.join('=')]
}

/**
 * Most clients decode + as a space. psql does not, and passwords often contain a +, so it is kept there,
 * except in JDBC.
 */
const pairsOfQuery = (query = '', isJdbc = false): Pair[] =>
  query
    .split('&')
    .map(splitPair)
    .map(([name, value]) => [
      name,
      decode(name === 'password' && !isJdbc ? value : value.replaceAll('+', ' ')),
      value,
    ])

function parseGo(text: string): ConnectionString | undefined {
  const [isGo, user, password, hosts = '', path, query] = GO_FORM.exec(text) ?? []
  return isGo ? { hosts, path, user, password, ...withPairs(pairsOfQuery(query)) } : undefined
}

function parseUrl(text: string, scheme: string): ConnectionString {
  const { url, user, password }: SplitUrl = HOSTS_THEN_QUERY.test(text)
    ? { url: text }
    : splitCredentials(text)
  const [, hosts = '', path, query] = /:\/\/([^/?#]*)(?:\/([^?#]*))?(?:\?([^#]*))?/.exec(url) ?? []
  const { parameters, written } = withPairs(pairsOfQuery(query, /^jdbc:/i.test(text)))
  return {
    scheme,
    // golang-migrate puts Go's `tcp(host:port)` after a scheme.
    hosts: decode(hosts.replace(/^tcp\((.*)\)$/, '$1')),
    path: path && decode(path),
    user: user && decode(user),
    password: password && decode(password),
    parameters,
    shown: url,
    written: [...written, password ?? ''],
  }
}

/** Returns the name=value pairs, or undefined if the text contains anything else. */
function pairsIn(text: string, pattern: RegExp): RegExpExecArray[] | undefined {
  const found = [...text.matchAll(pattern)]
  return found.reduce((length, [whole]) => length + whole.length, 0) === text.length ? found : undefined
}

function parsePairs(text: string): ConnectionString {
  const hasSemicolons = /^[\w -]+=\s*[^\s;]*\s*;/.test(text)
  const pairs =
    (hasSemicolons ? undefined : pairsIn(text, BLANK_PAIR))?.map(
      ([, name = '', quoted, plain = '']): Pair => {
        const written = quoted ?? plain
        return [name, written.replace(/\\(.)/gs, '$1'), written]
      },
    ) ??
    pairsIn(text, SEMICOLON_PAIR)?.map(([, name = '', double, single, plain = '']): Pair => [
      name,
      double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? plain,
      double ?? single ?? plain,
    ])
  if (pairs) return { hosts: '', ...withPairs(pairs) }
  throw new GateError('the url is not a list of name=value; put a value with blanks in quotes', {
    attribute: 'url',
  })
}

/** Parses `host:port` with optional credentials or a path, and StackExchange.Redis's `host:port,name=value`. */
function parseBare(text: string, scheme: string): ConnectionString {
  if (text.startsWith('/')) return { hosts: text, shown: text, ...withPairs([]) }
  const [, hosts, options] = /^([^=@/]*?),([^,=]+=.*)$/s.exec(text) ?? []
  if (hosts && options) return { hosts, ...withPairs(options.split(',').map(splitPair)) }
  const parsed = parseUrl(`${scheme}://${text}`, scheme)
  return { ...parsed, scheme: undefined, shown: parsed.shown?.slice(`${scheme}://`.length) }
}

export function parseConnectionString(text: string, schemes: readonly string[]): ConnectionString {
  const [start, written = '', driver = ''] = URL_START.exec(text) ?? []
  const scheme = written.toLowerCase()
  if (start) {
    const parsed = parseUrl(text, /^(srv|ssl|unix|socket)$/.test(driver) ? `${scheme}+${driver}` : scheme)
    if (/^r2dbcs/i.test(text)) parsed.parameters.set('ssl', 'true')
    return parsed
  }
  // PDO names its driver before the pairs.
  const pairs = /^(?:(?:pgsql|mysql):)?([\w -]+=.*)$/s.exec(text)?.[1]
  return pairs ? parsePairs(pairs) : (parseGo(text) ?? parseBare(text, schemes[0] ?? ''))
}
