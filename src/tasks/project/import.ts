import { flag, optional, text } from '../../engine/attributes.js'
import type { Context } from '../../engine/context.js'
import { type Definition, task } from '../../engine/definition.js'
import { many } from '../../engine/slots.js'
import { readText } from '../../resources/content.js'
import { COLLECTION } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/single/file-resource.js'
import { GateError, NotYet } from '../../support/errors.js'
import { pathRules, resolveFile } from '../../support/paths.js'
import { makeSource, parseXmlStatements } from '../../syntax/parse.js'
import { rawAttribute } from '../../syntax/tree.js'
import { projectOf } from './build.js'
import { buildState } from './targets.js'

interface How {
  isInclude: boolean
  as: string | undefined
  prefixSeparator: string
}

async function bringIn(
  resource: Resource,
  context: Context,
  { isInclude, as, prefixSeparator }: How,
): Promise<void> {
  const state = context.project.store.get(buildState)
  const key = resource.path ?? resource.label
  // As in Ant, a file is imported once, which also ends a circle of imports.
  if (!isInclude && state.files.has(key)) return
  if (state.nesting.includes(key)) throw new GateError(`${resource.label} includes itself`)
  state.files.add(key)

  const root = projectOf(await parseXmlStatements(makeSource(await readText(resource, context), key)))
  if (!root) throw new GateError(`${resource.label} has no <project> element`)
  const name = rawAttribute(root, 'name')
  if (name) context.project.properties.set(`ant.file.${name}`, key)
  const own = as ?? name
  if (isInclude && !own)
    throw new GateError(`<include> needs as, since the project in ${resource.label} has no name`)

  const outerPrefix = state.prefix
  const prefix = outerPrefix + (own ? own + prefixSeparator : '')
  state.targets.addFrom(root.children, { prefix, always: isInclude })
  if (isInclude) state.prefix = prefix
  state.nesting.push(key)
  await context.run(root.children)
  state.nesting.pop()
  state.prefix = outerPrefix
}

function importer(name: 'import' | 'include', summary: string): Definition {
  return task({
    name,
    summary,
    example: `<${name} file="common.xml" optional="true"/><isset property="version"/>`,
    attributes: {
      file: optional(text, 'The build file, from the folder of the file that names it.'),
      optional: optional(flag, 'Whether the file may be missing.', false),
      as: optional(text, "The prefix of its targets. The default is its project's name."),
      prefixSeparator: optional(text, 'Goes between the prefix and the name.', '.'),
    },
    children: { resources: many(COLLECTION, 'More build files.') },
    defines: () => 'any',
    async evaluate({ file, optional, resources, ...naming }, context) {
      const { project, element } = context
      if (file === undefined && resources.length === 0) throw new GateError(`<${name}> needs file`)
      const from = element.at.source.file
      const basedir = from ? pathRules(project.platform).dirname(from) : project.basedir
      const named =
        file === undefined ? [] : [new FileResource(resolveFile({ ...project, basedir }, file), project)]
      for (const collection of [...named, ...resources]) {
        for (const resource of await collection.resources()) {
          if ((await resource.stat()).exists)
            await bringIn(resource, context, { ...naming, isInclude: name === 'include' })
          else if (!optional) throw new NotYet(`${resource.label} does not exist, so it cannot be imported`)
        }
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
  'As `<import>`, but its targets are known only by their prefixed names.',
)
