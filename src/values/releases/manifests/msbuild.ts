import { asText } from '../../../engine/answers/reading.js'
import { RichValue, type Value } from '../../../engine/answers/value.js'
import { childrenOf, dig, expand, type Manifest, textAt, Undetermined } from './manifest.js'

/** By name, in lower case. An error stands for a value that only the build knows, and is thrown where it is used. */
type Properties = Map<string, string | Undetermined>

function valueOf(properties: Properties, name: string): string | undefined {
  const value = properties.get(name.toLowerCase())
  if (value instanceof Undetermined) throw value
  return value
}

/** Knows only the tests of whether a property is empty, with which defaults are written. */
function holds(element: Value, name: string, properties: Properties): boolean {
  const condition = textAt(element, '@Condition') ?? ''
  if (condition.trim() === '') return true
  const [, tested = '', operator] = /^\s*'?\$\((\w+)\)'?\s*([=!])=\s*''\s*$/.exec(condition) ?? []
  const value = valueOf(properties, tested)
  if (value === undefined && tested.toLowerCase() !== name.toLowerCase())
    throw new Undetermined(`its ${name} depends on a Condition, which only the build can judge`)
  return !value === (operator === '=')
}

function assign(properties: Properties, project: Value | undefined): void {
  for (const group of childrenOf(project, 'PropertyGroup')) {
    for (const name of (group instanceof RichValue ? group.fieldNames?.() : undefined) ?? []) {
      for (const element of childrenOf(group, name)) {
        try {
          if (!holds(group, name, properties) || !holds(element, name, properties)) continue
          const text = asText(dig(element, '#text') ?? '')
          properties.set(
            name.toLowerCase(),
            expand(text, /\$\(([^)]*)\)/, (inner) => valueOf(properties, inner)),
          )
        } catch (error) {
          if (!(error instanceof Undetermined)) throw error
          properties.set(name.toLowerCase(), error)
        }
      }
    }
  }
}

export async function msbuildVersion(manifest: Manifest): Promise<string | undefined> {
  const properties: Properties = new Map()
  const project = dig(await manifest.load('xml'), 'Project')
  if (!project) throw new Undetermined('its root is not <Project>')
  if (/proj$/i.test(manifest.path)) {
    for await (const shared of manifest.above('Directory.Build.props')) {
      assign(properties, dig(await shared.load('xml'), 'Project'))
      break
    }
  }
  assign(properties, project)
  const version = valueOf(properties, 'Version')
  if (version) return version
  const prefix = valueOf(properties, 'VersionPrefix')
  if (!prefix) return valueOf(properties, 'PackageVersion')
  return [prefix, valueOf(properties, 'VersionSuffix')].filter(Boolean).join('-')
}
