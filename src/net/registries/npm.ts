import { type Verdict, verdict } from '../../engine/model/explanation.js'
import type { Context } from '../../engine/declaring/context.js'
import { GateError, NotYet } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { addressOf, type RegistryResponse, requestRegistry, isThere, type Options } from './request.js'
import { registryFor } from './npm-config.js'

const SPEC = /^((?:@[\w~-][\w.~-]*\/)?[a-z\d~-][\w.~-]*)(?:@(.*))?$/i
/** npm drops a leading `v` and what follows a `+` when it publishes. */
const VERSION = /^v?((?:(?:0|[1-9]\d*)\.){2}(?:0|[1-9]\d*)(?:-[\da-zA-Z.-]+)?)(?:\+[\da-zA-Z.-]+)?$/
const TAG = /^(?!v\d|[vx]$)[a-z][\w.-]*$/i
/** Requests the abbreviated package metadata. A registry that lacks that format sends the full one. */
const ACCEPT = 'application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8'

interface Packument {
  name?: unknown
  versions?: object
  'dist-tags'?: object
}

const isObject = (json: unknown): boolean => typeof json === 'object' && json !== null && !Array.isArray(json)

/**
 * Any web server can return a 404. A real registry names the missing package in its 404, or else responds to
 * `npm ping` or `npm whoami`.
 */
async function isRegistry(
  missing: RegistryResponse,
  name: string,
  get: (path: string) => Promise<RegistryResponse>,
): Promise<boolean> {
  const { error, message = error } = (missing.json ?? {}) as Record<string, unknown>
  const said = typeof message === 'string' ? message.toLowerCase() : ''
  if (
    said.includes('package not found') ||
    (/\bpackage ['"]/.test(said) && said.includes(name.replace(/.*\//, '').toLowerCase()))
  )
    return true
  for (const path of ['-/ping', '-/whoami']) {
    const { status, json } = await get(path)
    if (status === 200 && isObject(json)) return true
  }
  return false
}

export async function findPackage(spec: string, options: Options, context: Context): Promise<Verdict> {
  const [, name, wanted] = SPEC.exec(spec.trim()) ?? []
  const version = VERSION.exec(wanted ?? '')?.[1]
  if (!name || (wanted !== undefined && !version && !TAG.test(wanted)))
    throw new GateError(`${quote(spec)} is not a package with an exact version, such as app@1.4.0`, {
      attribute: 'npm',
    })
  const { url, authorization, ca, insecure } = await registryFor(name, context)
  const registry = `the registry ${addressOf(url, context, 'npm').shown}`
  const get = (path: string): Promise<RegistryResponse> =>
    requestRegistry(
      addressOf(`${url.replace(/\/+$/, '')}/${path}`, context, 'npm'),
      {
        headers: { accept: ACCEPT, 'accept-encoding': 'gzip', 'cache-control': 'no-cache', authorization },
        wantsJson: true,
      },
      { ...options, ca: options.ca ?? ca, insecure: options.insecure || insecure },
      context,
    )
  const response = await get(name.replace('/', '%2f'))
  const login = authorization ? 'it does not accept the token' : '.npmrc has no token for it'
  if (!isThere(response, `for ${name}, ${registry}`, login)) {
    if (!(await isRegistry(response, name, get))) {
      const cause = `${registry} answered ${response.status} for ${name}, as any server might, and does not answer npm ping; is it an npm registry?`
      // Some registries have no ping, but all of them respond with JSON.
      if (response.json === undefined) throw new NotYet(cause)
      context.doubt(cause)
    }
    const hint = name.startsWith('@') && !authorization ? ' that can be seen without a token' : ''
    return verdict(false, `${spec} is not there: ${registry} has no package ${name}${hint}`)
  }
  const { name: named, versions, 'dist-tags': tags = {} } = (response.json ?? {}) as Packument
  // A package that was unpublished keeps its name, and has no versions.
  if (versions ? !isObject(versions) : String(named).toLowerCase() !== name.toLowerCase())
    throw new NotYet(`${registry} did not answer with a package; is it an npm registry?`)
  const known = Object.keys((wanted === undefined || version ? versions : tags) ?? {})
  const holds = wanted === undefined ? known.length > 0 : known.includes(version ?? wanted)
  if (!holds && wanted !== undefined && !version)
    context.doubt(
      `${quote(wanted)} is no version, and no tag of ${name}; write a version, as in ${name}@1.4.0`,
    )
  return verdict(holds, `${spec} is ${holds ? '' : 'not '}in ${registry}`)
}
