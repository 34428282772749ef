import { type Verdict, verdict } from '../../engine/model/explanation.js'
import type { Context } from '../../engine/declaring/context.js'
import { basicAuthorization } from '../../support/credentials.js'
import { GateError, messageOf, NotYet } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { isLoopback } from '../hosts.js'
import { addressOf, type RegistryResponse, requestRegistry, isThere, type Options } from './request.js'
import { dockerLogin, type Login, TOKEN_USER } from './docker-login.js'

const HOST = String.raw`(?:localhost|[\w-]+(?:\.[\w-]+)+|[\w-]+(?=:\d)|\[[\da-f:]+\])(?::\d+)?`
const NAME = String.raw`[a-z\d]+(?:(?:[./]|__?|-+)[a-z\d]+)*`
const IMAGE = new RegExp(
  String.raw`^(?:(?:(https?)://)?(${HOST})/)?(${NAME})(?::(\w[\w.-]{0,127}))?(?:@(\w+:[\da-f]{32,}))?$`,
)
const DOCKER_HUB = 'docker.io'
/** A registry returns 404 for a manifest whose media type the client does not accept. */
const ACCEPT = [
  'oci.image.index.v1',
  'oci.image.manifest.v1',
  'docker.distribution.manifest.list.v2',
  'docker.distribution.manifest.v2',
]
  .map((type) => `application/vnd.${type}+json`)
  .join(', ')

export interface Image {
  /** The host as `docker login` names it. */
  host: string
  /** The base URL of the registry's API. */
  api: string
  name: string
  reference: string
}

/** Parses an image reference by Docker's rules, in which the host, `library/` and `latest` are optional. */
export function parseImage(text: string): Image {
  const [, scheme = 'https', written = DOCKER_HUB, path, tag = 'latest', digest] =
    IMAGE.exec(text.trim()) ?? []
  if (!path) {
    const advice = IMAGE.test(text.trim().toLowerCase())
      ? '; its name must be in lower case, as lower(…) makes it'
      : ''
    throw new GateError(
      `${quote(text)} is not an image such as registry.example.com/team/app:1.4.0${advice}`,
      { attribute: 'image' },
    )
  }
  const isHub = written === DOCKER_HUB || written === `index.${DOCKER_HUB}`
  return {
    host: isHub ? DOCKER_HUB : written,
    api: `${scheme}://${isHub ? `registry-1.${DOCKER_HUB}` : written}/v2/`,
    name: isHub && !path.includes('/') ? `library/${path}` : path,
    reference: digest ?? tag,
  }
}

const challengeIn = ({ headers }: RegistryResponse): string => String(headers['www-authenticate'] ?? '')

/** Returns the Authorization header with which to repeat the request. */
async function authorize(
  challenge: string,
  image: Image,
  login: Login | undefined,
  options: Options,
  context: Context,
): Promise<string | undefined> {
  const basic = login && basicAuthorization(login.user, login.password)
  if (!/^bearer\s/i.test(challenge)) return basic
  const parameter = (name: string): string =>
    new RegExp(String.raw`[\s,]${name}="?((?<=")[^"]*|[^\s,]*)`, 'i').exec(challenge)?.[1] ?? ''
  const realm = parameter('realm')
  if (!URL.canParse(realm) || (image.api.startsWith('https:') && !/^https:/i.test(realm)))
    throw new NotYet(`${image.host} wants a token from an address that is not valid, or not https`)
  const query = new URLSearchParams({
    service: parameter('service'),
    scope: `repository:${image.name}:pull`,
  }).toString()
  const refresh = login?.user === TOKEN_USER && {
    grant_type: 'refresh_token',
    refresh_token: login.password,
    client_id: 'antgate',
  }
  const response = await requestRegistry(
    addressOf(refresh ? realm : `${realm}${realm.includes('?') ? '&' : '?'}${query}`, context, 'image'),
    refresh
      ? { body: `${query}&${new URLSearchParams(refresh).toString()}`, wantsJson: true }
      : { headers: { authorization: basic }, wantsJson: true },
    // The source's headers are meant for the registry, and the token service may be another server.
    { ...options, header: [] },
    context,
  )
  const { access_token: accessToken, token = accessToken } = (response.json ?? {}) as Record<string, unknown>
  if (typeof token !== 'string' || token === '')
    throw new NotYet(
      `${image.host} gives no token for ${image.name}: its token service answered ${response.status}; ${loginAdvice(login)}`,
    )
  context.project.run.secrets.add(token, 'credential')
  return `Bearer ${token}`
}

const loginAdvice = (login: Login | undefined): string =>
  `${login ? 'the login is wrong, or may not read it' : 'run docker login first'}, or the image has never been pushed`

export async function findImage(written: string, options: Options, context: Context): Promise<Verdict> {
  const image = parseImage(written)
  // A HEAD request does not count as a pull.
  const request = (path: string, authorization?: string): Promise<RegistryResponse> =>
    requestRegistry(
      addressOf(image.api + path, context, 'image'),
      { method: path ? 'HEAD' : 'GET', headers: { accept: ACCEPT, authorization } },
      options,
      context,
    )
  const manifest = `${image.name}/manifests/${image.reference}`
  let response = await request(manifest).catch((error: unknown) => {
    // As in Docker, a registry on this machine does not need TLS.
    if (!isLoopback(new URL(image.api).hostname) || !messageOf(error).includes('does not speak TLS'))
      throw error
    image.api = image.api.replace('https:', 'http:')
    return request(manifest)
  })
  const challenge = response.status === 401 ? challengeIn(response) : ''
  const login = challenge ? await dockerLogin(image.host, context) : undefined
  const authorization = challenge && (await authorize(challenge, image, login, options, context))
  if (authorization) response = await request(manifest, authorization)
  const holds = isThere(response, `for ${image.name}, ${image.host}`, loginAdvice(login))
  // Any web server can return a 404, and some return a page for every path, so the response must look like a
  // registry's.
  const isRegistry = holds
    ? !String(response.headers['content-type']).includes('html')
    : challenge !== '' ||
      'docker-distribution-api-version' in response.headers ||
      [200, 401].includes((await request('')).status)
  if (!isRegistry) throw new NotYet(`${image.host} does not answer as a container registry does`)
  return verdict(
    holds,
    `${image.name}${image.reference.includes(':') ? '@' : ':'}${image.reference} is ${holds ? '' : 'not '}in the registry ${image.host}`,
  )
}
