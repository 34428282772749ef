import { optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition, type Definition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { isKind } from '../../engine/declaring/kinds.js'
import { PATH, RESOURCE } from '../../resources/kinds.js'

/** Maps a type to the other elements whose Ant class is the same or a subclass. */
const SUBTYPES: Record<string, string[]> = {
  fileset: ['zipfileset', 'tarfileset', 'srcfiles'],
  union: ['control', 'zips', 'tars'],
}

function isOfType({ name, kind }: Definition, type: string): boolean {
  if (type === 'resource') return isKind(kind, RESOURCE)
  if (type === 'path') return kind === PATH
  return name === type || (Object.hasOwn(SUBTYPES, type) && SUBTYPES[type]?.includes(name) === true)
}

export const isreference = condition({
  name: 'isreference',
  summary: 'Whether an earlier element has this `id`.',
  example: '<path id="libs" path="lib"/><isreference refid="libs" type="path"/>',
  pure: true,
  attributes: {
    refid: required(searchTerm(text), 'The id.'),
    type: optional(searchTerm(text), 'The name of the element that it must be, such as `path`.'),
  },
  positional: ['refid', 'type'],
  evaluate({ refid, type }, context) {
    if (context.project.changes.propertiesMayDiffer) context.mayChange()
    const definition = context.findReference(refid)?.definition
    if (!definition) return verdict(false, `nothing has the id ${refid}`)
    const holds = type === undefined || isOfType(definition, type)
    return verdict(holds, `${refid} is the id of <${definition.name}>${holds ? '' : `, wanted <${type}>`}`)
  },
})
