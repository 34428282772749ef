import type { Context } from '../../../engine/declaring/context.js'
import { GateError } from '../../../support/errors.js'
import { filesAt } from '../../data/source.js'
import { dig, expand, Manifest, textAt, Undetermined } from './manifest.js'

type Reader = (manifest: Manifest) => Promise<string | undefined>

const cargoVersion: Reader = async (manifest) => {
  const data = await manifest.load('toml')
  if (dig(data, 'package') && dig(data, 'package', 'version', 'workspace') !== true)
    return textAt(data, 'package', 'version')
  const named = textAt(data, 'package', 'workspace')
  let workspace = dig(
    named ? await (await manifest.beside(`${named}/Cargo.toml`))?.load('toml') : data,
    'workspace',
  )
  if (!workspace && !named) {
    for await (const other of manifest.above('Cargo.toml'))
      if ((workspace = dig(await other.load('toml'), 'workspace'))) break
  }
  const version = textAt(workspace, 'package', 'version')
  if (version !== undefined || !dig(data, 'package')) return version
  throw new Undetermined(
    `it inherits its version, but ${workspace ? 'its workspace has none' : 'no workspace is found'}`,
  )
}

const pythonVersion: Reader = async (manifest) => {
  const data = await manifest.load('toml')
  // The poetry-dynamic-versioning plugin overwrites the placeholder version in the file.
  const isFromGit = dig(data, 'tool', 'poetry-dynamic-versioning', 'enable') === true
  const version = textAt(data, 'project', 'version') ?? textAt(data, 'tool', 'poetry', 'version')
  if (isFromGit || (version === undefined && [dig(data, 'project', 'dynamic')].flat().includes('version')))
    throw new Undetermined(
      'its version is dynamic, so only the build knows it; read the file that holds it, with match(read(…), …)',
    )
  return version
}

const GRADLE_NAMES = [
  'version',
  'VERSION_NAME',
  'versionName',
  'VERSION',
  'projectVersion',
  'pluginVersion',
  'mod_version',
]

const propertiesVersion: Reader = async (manifest) => {
  const data = await manifest.load('properties')
  const version = GRADLE_NAMES.map((name) => textAt(data, name)).find((each) => each !== undefined)
  if (version === undefined)
    throw new Undetermined('it has no entry named version; name the entry, with properties(…).NAME')
  return expand(version, /\$\{([^}]*)\}/, (name) => textAt(data, name))
}

const plainVersion: Reader = async (manifest) => {
  const [, version] =
    /^(?:#.*\n\s*){0,100}([\w.+~:!-]*\d[\w.+~:!-]*)$/.exec((await manifest.text()).trim()) ?? []
  if (version !== undefined) return version
  throw new Undetermined(
    'it is no known manifest, and does not hold just a version; pick the version out with match(read(…), …)',
  )
}

const READERS: [name: RegExp, read: Reader][] = [
  [/\.json[c5]?$/i, async (manifest) => textAt(await manifest.load('json'), 'version')],
  [/\.ya?ml$/i, async (manifest) => textAt(await manifest.load('yaml'), 'version')],
  [/^Cargo\.toml$/i, cargoVersion],
  [/^pyproject\.toml$/i, pythonVersion],
  [/\.toml$/i, async (manifest) => textAt(await manifest.load('toml'), 'version')],
  [/pom.*\.xml$|\.pom$/i, async (manifest) => (await import('./maven.js')).mavenVersion(manifest)],
  [/\.((cs|fs|vb)proj|props)$/i, async (manifest) => (await import('./msbuild.js')).msbuildVersion(manifest)],
  [/\.properties$/i, propertiesVersion],
  [/\.gradle(\.kts)?$/i, async (manifest) => (await import('./gradle.js')).gradleVersion(manifest)],
  [/^setup\.cfg$/i, async (manifest) => (await import('./setup-cfg.js')).setupVersion(manifest)],
  [/^mix\.exs$/i, async (manifest) => (await import('./mix.js')).mixVersion(manifest)],
  [/^CMakeLists\.txt$/i, async (manifest) => (await import('./cmake.js')).cmakeVersion(manifest)],
]

export async function versionIn(path: string, ref: string | undefined, context: Context): Promise<string> {
  const manifest = new Manifest(path, await filesAt(ref, context), context)
  const read = READERS.find(([name]) => name.test(manifest.file.name))?.[1] ?? plainVersion
  try {
    const version = (await read(manifest))?.trim()
    if (!version) throw new Undetermined(version === undefined ? 'it has none' : 'it is empty')
    if (/\s|[${}%@]/.test(version) || !/\d/.test(version))
      throw new Undetermined('what stands in its place is no version')
    return version
  } catch (error) {
    if (!(error instanceof Undetermined)) throw error
    throw new GateError(`the version of ${manifest.file.label} cannot be told: ${error.message}`)
  }
}
