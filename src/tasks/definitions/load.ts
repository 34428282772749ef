import { ClassLoader } from '../../java/classes/class-loader.js'
import { classpathOf } from '../../resources/java/class-path.js'
import type { Context } from '../../engine/declaring/context.js'
import { TASK } from '../../engine/declaring/kinds.js'
import { readBytes } from '../../resources/content.js'
import { FileResource } from '../../resources/file-resource.js'
import { decodeText } from '../../support/decode.js'
import { GateError, NotYet } from '../../support/errors.js'
import { readItem } from '../../java/jvm/containers.js'
import { showPath } from '../../support/paths.js'
import { decodeProperties } from '../../java/formats/properties.js'
import { makeSource, parseXmlStatements } from '../../syntax/parse.js'
import type { Element } from '../../syntax/tree.js'
import type { DefinerInput, DefinerName } from './definer-input.js'
import { defineClass, type Definer } from './java-element.js'
import {
  antlibResource,
  currentAntlib,
  namespaceFor,
  type OpenAntlib,
  ownDefinitions,
  sharedClasspath,
} from '../../java/ant/own-definitions.js'

const DEFINERS = ['typedef', 'taskdef', 'componentdef', 'macrodef', 'presetdef', 'scriptdef']

interface DefinitionFile {
  label: string
  bytes: Buffer
  /** The absolute path, if the definitions are in a plain file and not on the classpath. */
  path?: string
}

/** Replaces `ant:current` with the namespace that the antlib is loaded into. */
const withNamespace = (element: Element, uri: string): Element => ({
  ...element,
  namespace: element.namespace === 'ant:current' ? uri : element.namespace,
  children: element.children.map((child) => withNamespace(child, uri)),
})

async function loadAntlib(
  { label, bytes, path }: DefinitionFile,
  antlib: OpenAntlib,
  context: Context,
): Promise<void> {
  const { antlibs } = context.project.store.get(ownDefinitions)
  if (antlibs.some(({ key }) => key === antlib.key)) return
  const source = makeSource(decodeText(bytes), path)
  // A position inside a jar cannot be shown, so errors point at the statement that loads the antlib.
  if (path === undefined) source.origin = () => context.element.at
  const [root] = await parseXmlStatements(source)
  if (root?.name !== 'antlib') throw new GateError(`${label} has no <antlib> element`)
  antlibs.push(antlib)
  try {
    for (const child of root.children) {
      if (!DEFINERS.includes(child.name))
        throw new GateError(`${label} may hold only definitions, and <${child.name}> is none`, child)
      await context.evaluate({ ...withNamespace(child, antlib.uri), namespace: '' }, TASK)
    }
  } finally {
    antlibs.pop()
  }
}

async function readFromClasspath(
  resource: string,
  loader: ClassLoader,
  { signal }: Context,
): Promise<DefinitionFile[]> {
  const definitionFiles: DefinitionFile[] = []
  for await (const item of loader.findAll(resource))
    definitionFiles.push({ label: `${resource} in ${item.place}`, bytes: await readItem(item, signal) })
  return definitionFiles
}

async function readFromFile(path: string, context: Context): Promise<DefinitionFile[]> {
  const file = new FileResource(path, context.project)
  const { exists, directory } = await file.stat()
  return exists && !directory ? [{ label: file.label, bytes: await readBytes(file, context), path }] : []
}

/** Loads the antlib of an `antlib:` namespace from the system class path, once, as Ant does on first use. */
export async function loadAntlibOf(uri: string, context: Context): Promise<void> {
  const { namespaces } = context.project.store.get(ownDefinitions)
  if (namespaces.has(uri)) return
  namespaces.add(uri)
  for (const definitionFile of await readFromClasspath(
    antlibResource(uri),
    new ClassLoader({}, context),
    context,
  ))
    await loadAntlib(definitionFile, { key: definitionFile.label, uri, classpath: undefined }, context)
}

function checkChoice(
  kind: DefinerName,
  { name, classname, file, resource, antlib, uri }: DefinerInput,
): void {
  const count = [name, file, resource, antlib].filter((each) => each !== undefined).length
  if (count > 1) throw new GateError(`<${kind}> takes only one of name, file, resource and antlib`)
  if (count === 0 && !uri?.startsWith('antlib:'))
    throw new GateError(`<${kind}> needs name, file, resource or an antlib: uri`)
  if ((name === undefined) !== (classname === undefined))
    throw new GateError(`<${kind}> takes name and classname only together`)
  if (antlib !== undefined && !antlib.startsWith('antlib:'))
    throw new GateError('antlib must start with antlib:', { attribute: 'antlib' })
}

export async function runDefiner(kind: DefinerName, input: DefinerInput, context: Context): Promise<void> {
  checkChoice(kind, input)
  const { project } = context
  const { name, classname, file, format, onerror } = input
  const given = sharedClasspath(project, input.loaderref, await classpathOf(input, context))
  const classpath = given ?? currentAntlib(project)?.classpath
  const namespace = namespaceFor(project, input.uri ?? input.antlib)
  const loader = new ClassLoader(
    { classpath, parentFirst: !input.reverseloader, trustsPlatform: true },
    context,
  )
  const definer: Definer = { ...input, kind, namespace, classpath, loader }
  if (name !== undefined && classname !== undefined) return defineClass(name, classname, definer, context)

  const wanted = file ?? input.resource ?? antlibResource(input.antlib ?? namespace)
  const definitionFiles = await (file === undefined
    ? readFromClasspath(wanted, loader, context)
    : readFromFile(file, context))
  if (definitionFiles.length === 0) {
    const cause =
      file === undefined
        ? `${wanted} is not ${loader.searchedPlaces}`
        : `there is no file ${showPath(project, file)}`
    if (onerror === 'failall') throw new NotYet(`<${kind}> defines nothing, as ${cause}`)
    if (onerror !== 'ignore') project.run.warn(`<${kind}> defines nothing, as ${cause}`)
  }
  if (format === 'xml' || /\.xml$/i.test(wanted)) {
    for (const definitionFile of definitionFiles)
      await loadAntlib(definitionFile, { key: definitionFile.label, uri: namespace, classpath }, context)
  } else if (definitionFiles[0]) {
    for (const [each, className] of decodeProperties(definitionFiles[0].bytes, definitionFiles[0].label))
      await defineClass(each, className, definer, context)
  }
}
