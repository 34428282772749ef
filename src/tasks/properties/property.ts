import { content, file, flag, optional, text } from '../../engine/attributes.js'
import type { Context } from '../../engine/context.js'
import { task } from '../../engine/definition.js'
import { type PrefixOptions, resolveEntries } from '../../engine/expansion.js'
import { readBytes } from '../../resources/content.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/single/file-resource.js'
import { GateError } from '../../support/errors.js'
import { pathRules, resolveFile } from '../../support/paths.js'
import { decodeProperties } from '../../support/properties-format.js'

const withDot = (prefix: string): string => (prefix.endsWith('.') ? prefix : `${prefix}.`)

/** Sets the entries of a properties file, which may refer to one another and to existing properties. */
export function setEntries(
  entries: Map<string, string>,
  { project }: Context,
  { prefix, prefixValues }: PrefixOptions,
): void {
  const { properties } = project
  const options = { prefix: prefix === undefined ? undefined : withDot(prefix), prefixValues }
  for (const [name, value] of resolveEntries(entries, (each) => properties.get(each), options))
    properties.set(name, value)
}

/** As in Ant, a file that is not there sets nothing. */
async function load(resource: Resource, context: Context, options: PrefixOptions): Promise<void> {
  context.mayChange()
  if (!(await resource.stat()).exists) return
  setEntries(decodeProperties(await readBytes(resource, context), resource.label), context, options)
}

export const property = task({
  name: 'property',
  summary: 'Sets properties. A name that already has a value keeps it. These are never outputs.',
  example: '<property file="build.properties"/><isset property="version"/>',
  pure: true,
  attributes: {
    name: optional(text, 'The property to set.'),
    value: optional(text, 'Its value.'),
    content: content('Its value, in place of `value`; `${…}` stays as it is.', 'verbatim'),
    location: optional(text, 'Its value, as a path that is made absolute.'),
    relative: optional(flag, 'Whether `location` is given as a path from `basedir` instead.', false),
    basedir: optional(file, 'The folder that a `relative` path starts at.'),
    refid: optional(text, 'Its value, as the text of the element with this id.'),
    file: optional(file, 'A `.properties` file to load, if it exists.'),
    environment: optional(text, 'A prefix under which to set every environment variable.'),
    prefix: optional(text, 'Goes before the names that are loaded.'),
    prefixValues: optional(flag, 'Whether `${…}` in the loaded values means the prefixed names.', false),
  },
  async evaluate(input, context) {
    const { name, location, refid, file, environment, prefix } = input
    const { project } = context
    if (input.value !== undefined && input.content.trim() !== '')
      throw new GateError('<property> takes a value or text, not both')
    if (name === undefined && file === undefined && environment === undefined) {
      throw new GateError('<property> needs name, file or environment')
    }
    if (prefix !== undefined && file === undefined)
      throw new GateError('prefix goes only with file', { attribute: 'prefix' })

    if (name !== undefined) {
      let value = input.value ?? (input.content || undefined)
      if (location !== undefined) value = resolveFile(project, location)
      if (value !== undefined && input.relative) {
        const target = resolveFile(project, value)
        value =
          pathRules(project.platform)
            .relative(input.basedir ?? project.basedir, target)
            .replaceAll('\\', '/') || '.'
      }
      if (value === undefined && refid !== undefined) {
        if (!context.findReference(refid))
          throw new GateError(`nothing before this has the id ${refid}`, { attribute: 'refid' })
        value = await context.expand(`\${toString:${refid}}`)
      }
      if (value === undefined) throw new GateError('<property> needs value, location or refid beside name')
      project.properties.set(name, value)
    }
    if (file !== undefined) await load(new FileResource(file, project), context, input)
    if (environment !== undefined) {
      for (const [variable, value = ''] of Object.entries(project.run.env)) {
        project.properties.set(withDot(environment) + variable, value, variable)
      }
    }
  },
})
