import { flag, oneOf, optional, required, text } from '../../engine/declaring/attributes.js'
import { part, task } from '../../engine/declaring/definition.js'
import { many, maybe } from '../../engine/declaring/slots.js'
import { distinct, listAll } from '../../resources/collections/listing.js'
import { COLLECTION, MAPPER } from '../../resources/kinds.js'
import { identity } from '../../resources/mappers/simple.js'
import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { pathRules } from '../../support/paths.js'

interface PrefixMap {
  from: string
  to: string
}

const map = part({
  name: 'map',
  summary: 'Replaces the start of a path. Only the first map that matches is applied.',
  attributes: { from: required(text, 'The start to look for.'), to: required(text, 'What replaces it.') },
  evaluate: (entry): PrefixMap => entry,
})

export function mapPrefix(name: string, maps: PrefixMap[], platform: NodeJS.Platform): string {
  const comparable = (path: string): string =>
    platform === 'win32' ? path.toLowerCase().replaceAll('\\', '/') : path
  const found = maps.find(({ from }) => comparable(name).startsWith(comparable(from)))
  return found ? found.to + name.slice(found.from.length) : name
}

export const pathconvert = task({
  name: 'pathconvert',
  summary: 'Sets a property to the paths of some resources, joined into one text.',
  example:
    '<pathconvert property="jars" setonempty="false"><fileset dir="." includes="*.jar"/></pathconvert><isset property="jars"/>',
  attributes: {
    property: optional(text, 'The property to set. Without it, the text goes to the log.'),
    refid: optional(text, 'The id of what to convert, in place of nested resources.'),
    targetos: optional(
      oneOf('windows', 'unix', 'netware', 'os/2', 'tandem'),
      'The system whose separators to use.',
    ),
    pathsep: optional(text, 'The separator between the paths.'),
    dirsep: optional(text, 'The separator between the folders of a path.'),
    setonempty: optional(flag, 'Whether the property is set even to an empty text.', true),
    preserveduplicates: optional(flag, 'Whether a resource may be listed more than once.', false),
    dest: optional(text, 'Refused: nothing is written.'),
  },
  children: {
    maps: many(map, 'Replacements for the start of a path.'),
    resources: many(COLLECTION, 'What to convert.'),
    mapper: maybe(MAPPER, 'Changes or drops each path.'),
  },
  async evaluate(input, context) {
    const { property, refid, targetos, maps, resources, mapper = identity } = input
    const { project } = context
    if (input.dest !== undefined)
      throw new GateError('<pathconvert> would write a file, and antgate changes nothing', {
        attribute: 'dest',
      })
    if ((refid === undefined) === (resources.length === 0))
      throw new GateError('<pathconvert> needs either refid or nested resources')
    const collections = refid === undefined ? resources : [await context.dereference(refid, COLLECTION)]
    const all = await listAll(collections)
    const own = pathRules(project.platform)
    const wanted = targetos ? pathRules(/unix|tandem/.test(targetos) ? 'linux' : 'win32') : own
    const { dirsep = wanted.sep, pathsep = wanted.delimiter } = input
    const converted: string[] = []
    for (const resource of input.preserveduplicates ? all : await distinct(all, context.signal)) {
      for (const mapped of resource.hasText ? await mapper(await resource.toText()) : (mapper.always ?? []))
        converted.push(mapPrefix(mapped, maps, project.platform).split(own.sep).join(dirsep))
    }
    const value = converted.join(pathsep)
    if (property === undefined) project.echo(value)
    else if (input.setonempty || value !== '') project.properties.set(property, javaTrim(value))
  },
})
