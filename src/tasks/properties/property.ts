import { classpathAttributes, classpathOf, classpathSlot } from '../../resources/java/class-path.js'
import { content, file, flag, optional, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { type Input, task } from '../../engine/declaring/definition.js'
import { readBytes } from '../../resources/content.js'
import { RESOURCE } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError } from '../../support/errors.js'
import { resolveFile } from '../../support/paths.js'
import { decodeProperties } from '../../java/formats/properties.js'
import { rawAttribute } from '../../syntax/tree.js'
import { createElement } from '../create-element.js'
import { classpathResource, warnIfNotOnClasspath, setEntries, withDot } from './entries.js'

const attributes = {
  name: optional(text, 'The property to set.'),
  value: optional(text, 'Its value.'),
  content: content('Its value, in place of `value`.'),
  location: optional(file, 'Its value, as a path that is made absolute.'),
  relative: optional(flag, 'Whether `location` is made relative to `basedir` instead.', false),
  basedir: optional(file, 'The folder that `relative` makes the path relative to.'),
  refid: optional(text, 'Its value, as the text of the element with this id.'),
  file: optional(
    file,
    "A `.properties` file to load, if it exists; one named `.xml` is in Java's XML format.",
  ),
  url: optional(text, 'The URL of a `.properties` file to load.'),
  resource: optional(text, 'A `.properties` file on the classpath to load, if it is there.'),
  ...classpathAttributes,
  environment: optional(text, 'A prefix under which to set every environment variable.'),
  runtime: optional(
    text,
    "A prefix under which to set `availableProcessors`, and Node's `freeMemory`, `totalMemory` and `maxMemory`.",
  ),
  prefix: optional(text, 'A prefix for the names that are loaded.'),
  prefixValues: optional(flag, 'Whether `${…}` in the loaded values refers to the prefixed names.', false),
  userProperty: optional(flag, 'Has no effect, as in Ant.'),
}

type PropertyInput = Input<typeof attributes, typeof classpathSlot>

const rareSources = () => import('./rare-sources.js')

/**
 * Returns the value from `value`, `location` or the element's text. If both attributes are given, the later
 * wins.
 */
async function writtenValue(
  input: PropertyInput,
  { element, project }: Context,
): Promise<string | undefined> {
  const last = element.attributes.findLast(({ name }) => /^(value|location)$/i.test(name))
  const given = last?.name.toLowerCase() === 'location' ? input.location : input.value
  if (given !== undefined && element.text.trim() !== '')
    throw new GateError('<property> takes a value, a location or text, but only one of them')
  const value = given ?? (element.text === '' ? undefined : input.content)
  if (value === undefined || !input.relative) return value
  const { relativeLocation } = await rareSources()
  return relativeLocation(input.basedir ?? project.basedir, resolveFile(project, value), project.platform)
}

async function textOf(refid: string, context: Context): Promise<string> {
  const { element } = context.findReference(refid) ?? {}
  if (!element) throw new GateError(`nothing before this has the id ${refid}`, { attribute: 'refid' })
  // The text of another <property> is its value.
  const named = element.name === 'property' ? rawAttribute(element, 'name') : undefined
  return context.expand(`\${${named === undefined ? `toString:${refid}` : await context.expand(named)}}`)
}

async function loadEntries(input: PropertyInput, context: Context): Promise<void> {
  const { file, url, resource } = input
  const load = async (source: Resource, name: string): Promise<void> => {
    const decode = name.endsWith('.xml') ? (await rareSources()).xmlEntries : decodeProperties
    setEntries(
      decode(await readBytes(source, context), source.label, context.project.run.warn),
      context,
      input,
    )
  }
  if (file !== undefined) {
    const source = new FileResource(file, context.project)
    context.mayChange()
    if ((await source.stat()).exists) await load(source, file)
  }
  if (url !== undefined)
    await load(await context.evaluate(createElement(context.element, 'url', { url }), RESOURCE), url)
  if (resource !== undefined) {
    const source = await classpathResource(resource, await classpathOf(input, context), context)
    if (!(await warnIfNotOnClasspath(source, context))) await load(source, resource)
  }
}

export const property = task({
  name: 'property',
  looksUpNames: ({ attributes }) => attributes.some(({ name }) => name.toLowerCase() === 'url'),
  summary:
    'Sets properties. A name that already has a value keeps it. These properties never become outputs.',
  example: '<property file="build.properties"/><isset property="version"/>',
  pure: true,
  attributes,
  children: classpathSlot,
  async evaluate(input, context) {
    const { name, refid, environment, runtime } = input
    const { properties, run } = context.project
    const loads = (input.file ?? input.url ?? input.resource) !== undefined
    const value = await writtenValue(input, context)
    if (name !== undefined && (value ?? refid) === undefined)
      throw new GateError('<property> needs value, location or refid beside name')
    if (!loads && (name ?? environment ?? runtime) === undefined)
      throw new GateError('<property> needs name, file, url, resource, environment or runtime')
    if (!loads && input.prefix !== undefined)
      throw new GateError('prefix goes only with file, url or resource', { attribute: 'prefix' })

    if (name !== undefined && value !== undefined) properties.set(name, value)
    await loadEntries(input, context)
    if (environment !== undefined) {
      for (const [variable, each = ''] of Object.entries(run.env))
        properties.set(withDot(environment) + variable, each, variable)
    }
    if (runtime !== undefined) {
      for (const [figure, each] of Object.entries((await rareSources()).runtimeStats()))
        properties.set(withDot(runtime) + figure, String(each))
    }
    if (name !== undefined && refid !== undefined) properties.set(name, await textOf(refid, context))
  },
})
