import path from 'node:path'
import type { Context } from '../../engine/declaring/context.js'
import type { Definition } from '../../engine/declaring/definition.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { CONDITION, isKind, TASK, VALUE } from '../../engine/declaring/kinds.js'
import { COLLECTION, MAPPER } from '../../resources/kinds.js'
import { readItem } from '../../java/jvm/containers.js'
import { decodeProperties } from '../../java/formats/properties.js'
import { quote } from '../../support/wording.js'
import { type Element, isCoreNamespace } from '../../syntax/tree.js'
import { antlibResource, findOwn } from '../../java/ant/own-definitions.js'
import { ClassLoader } from '../../java/classes/class-loader.js'
import { markup } from '../../java/ant/markup.js'

const TABLES = ['taskdefs', 'types'].map((folder) => `org/apache/tools/ant/${folder}/defaults.properties`)

/** Ant accepts these only inside other elements, and does not count them as types. */
const NESTED_ONLY = `and or not xor contains equals filesmatch hasfreespace hasmethod http isfailure isfalse
  islastmodified isreachable isreference isset issigned istrue javaversion matches os parsersupports
  resourcecontains resourceexists resourcesmatch socket typefound canCreateSymlink target extension-point`.split(
  /\s+/,
)

/**
 * Ant treats selectors, comparators and filters as nested elements. These are the exceptions, which are
 * types.
 */
const OTHER_TYPES = `filterchain filterreader filterset patternset regexp substitution selector signedselector
  scriptselector scriptfilter concatfilter linetokenizer stringtokenizer filetokenizer`.split(/\s+/)

function isType({ name, kind, namespace }: Definition, uri: string, { syntax }: Element): boolean {
  if (!isCoreNamespace(uri)) return (namespace ?? kind.namespace) === uri
  if (namespace || NESTED_ONLY.includes(name) || name.startsWith('(')) return false
  // Value functions are not XML elements, so in XML names such as `size` and `trim` keep their meaning in
  // Ant.
  const kinds = [TASK, CONDITION, COLLECTION, MAPPER, ...(syntax === 'xml' ? [] : [VALUE])]
  return OTHER_TYPES.includes(name) || kinds.some((each) => isKind(kind, each))
}

/** The class that the installed Ant's tables give for a name. */
async function classInTables(
  name: string,
  loader: ClassLoader,
  { signal }: Context,
): Promise<string | undefined> {
  for (const table of TABLES) {
    const item = await loader.find(table)
    const className = item && decodeProperties(await readItem(item, signal), table).get(name)
    if (className) return className
  }
  return undefined
}

/** Whether Ant lists the name, even if the library behind it is missing. Undefined if Ant is not installed. */
export async function isListedByAnt(name: string, context: Context): Promise<boolean | undefined> {
  const loader = new ClassLoader({}, context)
  if (!(await loader.find(TABLES[0] ?? ''))) return undefined
  return (await classInTables(name, loader, context)) !== undefined
}

/** An optional task (one outside ant.jar) may depend on a library in ways that only a running JVM detects. */
async function linksInAnt(name: string, place: string, context: Context): Promise<boolean> {
  if (path.basename(place) === 'ant.jar') return true
  const { conditionInAnt } = await import('../../java/ant/ant.js')
  return (
    await conditionInAnt(markup('typefound', { name }), `the check of the optional task ${name}`, context)
  ).holds
}

export const isEngineType = (name: string, uri: string, { project, element }: Context): boolean =>
  project.run.registry.named(name).some((each) => each.name === name && isType(each, uri, element))

export async function findType(name: string, uri: string, context: Context): Promise<Verdict> {
  const shown = quote(name) + (isCoreNamespace(uri) ? '' : ` of ${uri}`)
  const loader = new ClassLoader({ trustsPlatform: true }, context)
  const isOurs = isEngineType(name, uri, context)
  const mayBeInAntlib = !isOurs && !isCoreNamespace(uri) && uri.startsWith('antlib:')
  if (mayBeInAntlib && (await loader.find(antlibResource(uri)))) {
    const { loadAntlibOf } = await import('./load.js')
    await loadAntlibOf(uri, context)
  }
  const own = findOwn(context.project, name, uri)
  if (own?.unusable) return verdict(false, `${shown} is defined, but ${own.unusable}`)
  if (own && !own.isNestedOnly) return verdict(true, `${shown} is defined by <${own.forAnt.name}>`)
  const className = isCoreNamespace(uri) ? await classInTables(name, loader, context) : undefined
  if (className) {
    const loaded = await loader.load(className)
    if (typeof loaded === 'string')
      return verdict(false, `${shown} is known to the installed Ant, but ${loaded}`)
    if (await linksInAnt(name, loaded.place, context))
      return verdict(true, `${shown} is defined by the installed Ant`)
    return verdict(false, `${shown} is known to the installed Ant, but a library that it needs is missing`)
  }
  if (isOurs) return verdict(true, `${shown} is defined by antgate`)
  const isNested = own ?? context.project.run.registry.named(name).find((each) => each.name === name)
  const hint =
    isNested && isCoreNamespace(uri) ? ' as a task or type; as in Ant, a nested element is neither' : ''
  return verdict(false, `${shown} is not defined${hint}`)
}
