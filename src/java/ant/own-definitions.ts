import type { Markup } from './markup.js'
import { optional, textType } from '../../engine/declaring/attributes.js'
import type { Definition } from '../../engine/declaring/definition.js'
import type { Project } from '../../engine/declaring/project.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { type Element, isCoreNamespace, rawAttribute } from '../../syntax/tree.js'

/** An element that the source itself has defined. */
export interface OwnDefinition {
  name: string
  namespace: string
  /** The statement that defines it in the installed Ant. */
  forAnt: Markup
  /**
   * Set for `<componentdef>`, whose elements are neither tasks nor types, so `<typefound>` does not find
   * them.
   */
  isNestedOnly?: boolean
  /** Why the element cannot be used, if `onerror` allowed its definition to fail. */
  unusable?: string
}

export interface OpenAntlib {
  /** Identifies the antlib, so that an antlib that loads itself is detected. */
  key: string
  uri: string
  classpath: string[] | undefined
}

/** Creates one attempt's record of the source's definitions, which is kept in the project's store. */
export const ownDefinitions = (): {
  definitions: OwnDefinition[]
  /** The classpaths that `loaderref` names. */
  loaders: Map<string, string[]>
  /** The antlibs being read, outermost first. */
  antlibs: OpenAntlib[]
  /** The namespaces for which an antlib has already been searched. */
  namespaces: Set<string>
} => ({ definitions: [], loaders: new Map(), antlibs: [], namespaces: new Set() })

const normalizeNamespace = (namespace: string): string => (isCoreNamespace(namespace) ? '' : namespace)

export const uri = optional(
  textType('URI', (value) => {
    if (value.startsWith('ant:')) throw new GateError(`${quote(value)} is reserved for Ant`)
    return normalizeNamespace(value)
  }),
  'The namespace of what it defines.',
)

export const currentAntlib = ({ store }: Project): OpenAntlib | undefined =>
  store.get(ownDefinitions).antlibs.at(-1)

export const namespaceFor = (project: Project, given: string | undefined): string =>
  given ?? currentAntlib(project)?.uri ?? ''

export function addOwn(project: Project, own: OwnDefinition, declarations: Definition[]): void {
  const { name, namespace, forAnt } = own
  const attributes = forAnt.attributes.filter((each) => each.name.toLowerCase() !== 'uri' && !each.namespace)
  if (namespace) attributes.push({ name: 'uri', namespace: '', value: namespace })
  project.store
    .get(ownDefinitions)
    .definitions.push({ ...own, forAnt: { ...forAnt, namespace: '', attributes } })
  // The registry prefers what is added last.
  for (const declaration of declarations.toReversed())
    project.registry.add({ ...declaration, name, namespace: namespace || undefined, exactCase: true })
}

export const findOwn = ({ store }: Project, name: string, namespace: string): OwnDefinition | undefined =>
  store
    .get(ownDefinitions)
    .definitions.findLast((each) => each.name === name && each.namespace === normalizeNamespace(namespace))

/** Implements `defines`. Without a literal `name`, the statement may define any name. */
export function definedName(element: Element): string[] | 'any' {
  const name = rawAttribute(element, 'name')
  return name === undefined || name.includes('${') ? 'any' : [name]
}

export function sharedClasspath(
  { store }: Project,
  loaderref: string | undefined,
  classpath: string[] | undefined,
): string[] | undefined {
  if (loaderref === undefined) return classpath
  const { loaders } = store.get(ownDefinitions)
  if (!loaders.has(loaderref)) loaders.set(loaderref, classpath ?? [])
  return loaders.get(loaderref)
}

/** Returns the classpath resource that holds the antlib of an `antlib:` namespace. */
export function antlibResource(namespace: string): string {
  const name = namespace.slice('antlib:'.length)
  if (!name.startsWith('//')) return `${name.replaceAll('.', '/')}/antlib.xml`
  return name.endsWith('.xml') ? name.slice(2) : `${name.slice(2)}/antlib.xml`
}
