import type { Context } from '../../engine/declaring/context.js'
import type { Project } from '../../engine/declaring/project.js'
import { basicAuthorization } from '../../support/credentials.js'
import { GateError } from '../../support/errors.js'
import { jsonIn } from './request.js'
import { readSettings } from './settings-files.js'

type Settings = Map<string, string>

/** An unset variable expands to '', so that no `${…}` placeholder is sent as a token. */
function parseSettings(text: string, { run }: Project): Settings {
  const expand = (written: string): string =>
    written.replace(/(?<!\\)\$\{([^${}?]+)\??\}/g, (_, name: string) => run.env[name] ?? '')
  const settings: Settings = new Map()
  for (const [, key = '', written = ''] of text.matchAll(/^[ \t]*([^\s#;=]+)[ \t]*=(.*)/gm)) {
    const value = /^(["'])(.*)\1$/.exec(written.trim())?.[2] ?? written.replace(/[;#].*/, '').trim()
    settings.set(expand(key), expand(value))
  }
  return settings
}

function fromEnvironment({ run }: Project): Settings {
  const settings: Settings = new Map()
  for (const [name, value] of Object.entries(run.env)) {
    const key = /^npm_config_(.+)/i.exec(name)?.[1]
    if (key && value)
      settings.set(key.startsWith('//') ? key : key.replace(/(?!^)_/g, '-').toLowerCase(), value)
  }
  return settings
}

/**
 * Reads the .npmrc of the base folder, or else of the nearest package above it that has one, such as a
 * workspace root.
 */
async function projectSettings(project: Project): Promise<string | undefined> {
  for (let up = 0; up < project.basedir.split(/[/\\]/).length; up++) {
    const folder = '../'.repeat(up)
    if (up > 0 && (await readSettings(`${folder}package.json`, project)) === undefined) continue
    const text = await readSettings(`${folder}.npmrc`, project)
    if (text !== undefined) return text
  }
  return undefined
}

/** Returns the `publishConfig` of the package in the base folder, if that package has this name. */
async function publishSettings(name: string, project: Project): Promise<Settings> {
  const manifest = jsonIn((await readSettings('package.json', project)) ?? '') as
    { name?: unknown; publishConfig?: object } | null | undefined
  const entries = Object.entries((manifest?.name === name && manifest.publishConfig) || {})
  return new Map(entries.map(([key, value]) => [key, String(value)]))
}

/** Caches npm's settings, so that a wait runs npm only once. */
const npmSettingsCache = (): { settings?: Settings } => ({})

/** Asks npm for its default registry, and reads its global config file. */
async function askNpm({ project, signal }: Context): Promise<Settings> {
  const { findProgram, runProgram } = await import('../../support/program.js')
  const scope = { platform: project.platform, basedir: project.basedir, env: project.run.env }
  const npm = findProgram('npm', scope)
  const args = ['config', 'get', 'registry', 'globalconfig', '--no-update-notifier', '--no-workspaces']
  const printed = parseSettings(
    npm ? (await runProgram(npm, args, { ...scope, signal })).stdout.toString() : '',
    project,
  )
  if (!printed.has('registry')) {
    const cause = npm ? 'npm config get registry fails' : 'npm is not installed'
    throw new GateError(`no .npmrc names a registry, and ${cause}; set the variable NPM_CONFIG_REGISTRY`)
  }
  return new Map([
    ...printed,
    ...parseSettings((await readSettings(printed.get('globalconfig'), project)) ?? '', project),
  ])
}

/** Finds the credentials for the registry's path, or for the nearest parent path that has some. */
function authorizationFor(
  registry: string,
  settings: Settings,
): { authorization?: string; secrets: string[] } {
  const { host, pathname } = URL.canParse(registry) ? new URL(registry) : { host: '', pathname: '' }
  for (
    let place = `//${host}${pathname.replace(/\/?$/, '/')}`;
    place.length > 2;
    place = place.replace(/([^/]+|\/)$/, '')
  ) {
    const [token, basic, user, encoded] = ['_authToken', '_auth', 'username', '_password'].map((key) =>
      settings.get(`${place}:${key}`),
    )
    if (token) return { authorization: `Bearer ${token}`, secrets: [token] }
    if (basic) return { authorization: `Basic ${basic}`, secrets: [basic] }
    const password = Buffer.from(encoded ?? '', 'base64').toString()
    if (user && password) return { authorization: basicAuthorization(user, password), secrets: [password] }
  }
  return { secrets: [] }
}

export interface Registry {
  url: string
  authorization?: string
  ca?: string
  insecure: boolean
}

export async function registryFor(name: string, context: Context): Promise<Registry> {
  const { project } = context
  const environment = fromEnvironment(project)
  const files = [
    await readSettings(environment.get('userconfig') ?? '~/.npmrc', project),
    await projectSettings(project),
  ]
  const layers = [
    ...files.map((text) => parseSettings(text ?? '', project)),
    environment,
    await publishSettings(name, project),
  ]
  let settings = new Map(layers.flatMap((layer) => [...layer]))
  const chosen = (): string | undefined =>
    settings.get(`${name.split('/')[0]}:registry`) ?? settings.get('registry')
  if (chosen() === undefined)
    settings = new Map([
      ...(project.run.store.get(npmSettingsCache).settings ??= await askNpm(context)),
      ...settings,
    ])
  const url = chosen()
  if (!url) throw new GateError("npm's configuration names an empty registry; is a variable not set?")
  const { authorization, secrets } = authorizationFor(url, settings)
  for (const secret of secrets) project.run.secrets.add(secret, 'credential')
  return {
    url,
    authorization,
    ca: settings.get('cafile') || undefined,
    insecure: settings.get('strict-ssl') === 'false',
  }
}
