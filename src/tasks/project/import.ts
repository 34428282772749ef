import { flag, optional, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { type Definition, task } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { listAll } from '../../resources/collections/listing.js'
import { readText } from '../../resources/content.js'
import { COLLECTION, RESOURCE } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError, NotYet } from '../../support/errors.js'
import { pathRules, resolveFile } from '../../support/paths.js'
import { makeSource, parseXmlStatements } from '../../syntax/parse.js'
import { rawAttribute } from '../../syntax/tree.js'
import { createElement } from '../create-element.js'
import { projectOf } from './build.js'
import { buildState } from './targets.js'

interface ImportOptions {
  isInclude: boolean
  as: string | undefined
  prefixSeparator: string
}

/** The prefix that Ant uses for an included project that has no name. */
const NAMELESS = 'USE_PROJECT_NAME_AS_TARGET_PREFIX'

async function importResource(
  resource: Resource,
  context: Context,
  { isInclude, as, prefixSeparator }: ImportOptions,
): Promise<void> {
  const { properties, store } = context.project
  const state = store.get(buildState)
  const key = resource.path ?? resource.label
  // As in Ant, a file is imported only once, which also ends an import cycle.
  if (!isInclude && state.files.has(key)) return
  if (state.nesting.includes(key)) throw new GateError(`${resource.label} includes itself`)
  state.files.add(key)

  const root = projectOf(await parseXmlStatements(makeSource(await readText(resource, context), key)))
  if (!root) throw new GateError(`${resource.label} has no <project> element`)
  const name = rawAttribute(root, 'name')
  if (name !== undefined) {
    properties.override(`ant.file.${name}`, key)
    properties.override(`ant.file.type.${name}`, resource.path ? 'file' : 'url')
  }

  const outer = state.prefix
  const inherited = isInclude
    ? (outer ? outer.name + outer.separator : '') + (as ?? (name || NAMELESS))
    : (as ?? outer?.name)
  const prefix = inherited || name
  if (isInclude && !prefix)
    throw new GateError(`<include> needs as, since the project in ${resource.label} has no name`)
  state.targets.addFrom(root.children, { prefix: prefix ? prefix + prefixSeparator : '', isInclude })
  state.prefix = inherited === undefined ? undefined : { name: inherited, separator: prefixSeparator }
  state.nesting.push(key)
  state.sources.set(root.at.source, resource)
  await context.run(root.children)
  state.nesting.pop()
  state.prefix = outer
}

/** Resolves `file` against the importing build file, which may be in an archive or on a server. */
async function resourceNamed(file: string, context: Context): Promise<Resource> {
  const { project, element } = context
  const rules = pathRules(project.platform)
  const from = project.store.get(buildState).sources.get(element.at.source)
  if (from && from.path === undefined && !rules.isAbsolute(file)) {
    const address = { baseURL: await from.toText(), relativePath: file }
    return context.evaluate(createElement(element, 'url', address), RESOURCE)
  }
  const importing = element.at.source.file
  const basedir = importing ? rules.dirname(importing) : project.basedir
  return new FileResource(resolveFile({ ...project, basedir }, file), project)
}

function importer(name: 'import' | 'include', summary: string): Definition {
  return task({
    name,
    summary,
    example: `<${name} file="common.xml" optional="true"/><isset property="version"/>`,
    attributes: {
      file: optional(text, 'The build file, relative to the file that imports it.'),
      optional: optional(flag, 'Whether the file may be missing.', false),
      as: optional(text, "The prefix of its targets. The default is its project's name."),
      prefixSeparator: optional(text, 'The separator between the prefix and the name of a target.', '.'),
    },
    children: { resources: many(COLLECTION, 'More build files.') },
    defines: () => 'any',
    async evaluate({ file, optional, resources, ...naming }, context) {
      const { project } = context
      if (file === undefined && resources.length === 0) throw new GateError(`<${name}> needs file`)
      if (project.store.get(buildState).isInTarget)
        throw new GateError(`<${name}> cannot stand in a target; move it to the top level`)
      const all = await listAll(resources)
      if (file !== undefined) all.push(await resourceNamed(file, context))
      if (all.length === 0) throw new NotYet(`<${name}> needs file, as its nested resources are none`)
      for (const resource of all) {
        if ((await resource.stat()).exists)
          await importResource(resource, context, { ...naming, isInclude: name === 'include' })
        else if (!optional) throw new NotYet(`${resource.label} does not exist, so it cannot be imported`)
      }
    },
  })
}

export const importFile = importer(
  'import',
  "Runs another build file's top-level statements, and adds its targets.",
)
export const include = importer(
  'include',
  'Like `<import>`, but its targets are known only by their prefixed names.',
)
