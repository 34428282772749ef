import { optional, required, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import type { Input } from '../../engine/declaring/definition.js'
import type { Finding } from '../../engine/answers/explanation.js'
import { decodeCredential } from '../../support/credentials.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { type Address, hideCredentials, parseAddress } from '../address.js'
import { tlsAttributes, type TlsInput } from '../request-attributes.js'

export const loginAttributes = (url: string) => ({
  url: required(text, `The server, as \`${url}\`.`),
  user: optional(text, "The user, in place of the URL's."),
  password: optional(
    text,
    "The password, in place of the URL's. Without any, a demand for one counts as ready.",
  ),
  ...tlsAttributes,
})

export const queryAttribute = {
  query: optional(text, 'SQL that must return a row whose first value is not false, 0 or null.'),
}

/** A server to log in to. `user` and `password` are the final ones, from wherever they were given. */
export interface Service extends Address {
  /** The database, or the virtual host. */
  database?: string
  tls: TlsInput
  query?: string
  /** The first of these that the URL's query has. */
  parameter(...names: string[]): string | undefined
}

export type ServiceCheck = (service: Service, context: Context) => Promise<Finding>

/** JDBC and SQLAlchemy name their drivers in the scheme, and such URLs are often all that a job has. */
const withoutDriver = (url: string): string =>
  url
    .trim()
    .replace(/^jdbc:/, '')
    .replace(/^(\w+)\+\w+(?=:\/\/)/, '$1')

export function serviceOf(
  input: Input<ReturnType<typeof loginAttributes>> & { query?: string },
  schemes: string[],
  { project }: Context,
): Service {
  const address = parseAddress(withoutDriver(input.url), schemes)
  const parameter = (...names: string[]): string | undefined =>
    names.map((name) => address.url.searchParams.get(name)).find(Boolean) ?? undefined
  const { insecure, ca, cert, key, query } = input
  const user = input.user || address.user || parameter('user')
  const password = input.password || address.password || parameter('password')
  const others = [input.password, parameter('password')].flatMap((each) => each || [])
  hideCredentials(
    { ...address, user, password, secrets: [...address.secrets, ...others] },
    project.run.secrets,
  )
  if (!address.shown.includes('://'))
    throw new GateError(`write // after ${address.scheme}:, as in ${address.scheme}://localhost`, {
      attribute: 'url',
    })
  if (query?.trim() === '') throw new GateError(`the query ${quote(query)} is empty`, { attribute: 'query' })
  return {
    ...address,
    host: decodeCredential(address.host) || 'localhost',
    user,
    password,
    database: decodeCredential(address.url.pathname.slice(1)) || undefined,
    tls: { insecure, ca, cert, key },
    query,
    parameter,
  }
}
