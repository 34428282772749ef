import type { Value } from '../../../engine/model/value.js'
import { quote } from '../../../support/wording.js'
import { childrenOf, dig, expand, type Manifest, textAt, Undetermined } from './manifest.js'

const MOST_PARENTS = 20

/** Returns the project, followed by those of its ancestors that are found at their `relativePath`. */
async function lineageOf(manifest: Manifest, project: Value, left = MOST_PARENTS): Promise<Value[]> {
  const wanted = textAt(project, 'parent', 'artifactId')
  const path = textAt(project, 'parent', 'relativePath') ?? '../pom.xml'
  if (!wanted || !path || left === 0) return [project]
  const file = (await manifest.beside(path)) ?? (await manifest.beside(`${path}/pom.xml`))
  const parent = dig(await file?.load('xml'), 'project')
  if (!file || !parent || textAt(parent, 'artifactId') !== wanted) return [project]
  return [project, ...(await lineageOf(file, parent, left - 1))]
}

/** The options in .mvn/maven.config, which Maven adds to every command. */
interface Options {
  properties: Map<string, string>
  /** The profiles that are switched on or off by name. */
  profiles: Map<string, boolean>
}

async function optionsFor(manifest: Manifest): Promise<Options> {
  const options: Options = { properties: new Map(), profiles: new Map() }
  for await (const file of manifest.above('.mvn/maven.config')) {
    const text = (await file.text()).replace(/^#.*|"/gm, '')
    for (const [, name = '', value] of text.matchAll(/(?<!\S)(?:-D\s*|--define[\s=]+)([^\s=]+)(?:=(\S*))?/g))
      options.properties.set(name, value ?? 'true')
    for (const [, names = ''] of text.matchAll(/(?<!\S)(?:-P\s*|--activate-profiles[\s=]+)(\S+)/g))
      for (const name of names.split(','))
        options.profiles.set(name.replace(/^[!+?-]+/, ''), !/^[!-]/.test(name))
    break
  }
  return options
}

/**
 * Tests whether a profile is selected by name or activated by its conditions. Returns undefined if that
 * depends on the machine.
 */
function isActivated(profile: Value, { properties, profiles }: Options): boolean | undefined {
  const chosen = profiles.get(textAt(profile, 'id') ?? '')
  if (chosen !== undefined) return chosen
  const activation = dig(profile, 'activation')
  const [name = '', wanted] = ['name', 'value'].map((key) => textAt(activation, 'property', key))
  const given = properties.get(name.replace(/^!/, ''))
  if (given === undefined && /^!?(env|os|java|user)\./.test(name)) return undefined
  const isMet = wanted
    ? (given === wanted.replace(/^!/, '')) !== wanted.startsWith('!')
    : Boolean(given) !== name.startsWith('!')
  if (name && !isMet) return false
  return ['jdk', 'os', 'file', 'packaging'].some((key) => dig(activation, key)) ? undefined : name !== ''
}

/** The last active profile wins. An `activeByDefault` profile is off if any other profile in its POM is active. */
function propertyOf(project: Value, name: string, options: Options): string | undefined {
  const profiles = childrenOf(dig(project, 'profiles'), 'profile')
  const states = profiles.map((profile) => isActivated(profile, options))
  for (const [index, profile] of [...profiles.entries()].reverse()) {
    const [id = '', value] = [textAt(profile, 'id'), textAt(profile, 'properties', name)]
    const isDefault =
      /^true$/i.test(textAt(profile, 'activation', 'activeByDefault') ?? '') &&
      !options.profiles.has(id) &&
      !states.includes(true)
    if (value === undefined || (states[index] === false && !isDefault)) continue
    if (states[index] || (isDefault && states.every((state, other) => other === index || state === false)))
      return value
    throw new Undetermined(
      `the profile ${quote(id)} sets \${${name}}, and only the build knows whether it is active`,
    )
  }
  return textAt(project, 'properties', name)
}

export async function mavenVersion(manifest: Manifest): Promise<string | undefined> {
  const project = dig(await manifest.load('xml'), 'project')
  if (!project) throw new Undetermined('its root is not <project>')
  const version = textAt(project, 'version') ?? textAt(project, 'parent', 'version')
  if (!version?.includes('${')) return version
  const [options, lineage] = [await optionsFor(manifest), await lineageOf(manifest, project)]
  return expand(version, /\$\{([^}]*)\}/, (name) =>
    /^(project\.)?parent\.version$/.test(name)
      ? textAt(project, 'parent', 'version')
      : lineage.reduce<string | undefined>(
          (found, each) => found ?? propertyOf(each, name, options),
          options.properties.get(name),
        ),
  )
}
