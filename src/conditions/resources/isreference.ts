import { optional, required, sought, text } from '../../engine/declaring/attributes.js'
import { condition, type Definition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { isKind } from '../../engine/declaring/kinds.js'
import { PATH, RESOURCE } from '../../resources/kinds.js'

/** Elements whose class in Ant is that of another, or extends it. */
const ALSO: Record<string, string[]> = {
  fileset: ['zipfileset', 'tarfileset', 'srcfiles'],
  union: ['control', 'zips', 'tars'],
}

function isOfType({ name, kind }: Definition, type: string): boolean {
  if (type === 'resource') return isKind(kind, RESOURCE)
  if (type === 'path') return kind === PATH
  return name === type || (Object.hasOwn(ALSO, type) && ALSO[type]?.includes(name) === true)
}

export const isreference = condition({
  name: 'isreference',
  summary: 'Whether an earlier element has this `id`.',
  example: '<path id="libs" path="lib"/><isreference refid="libs" type="path"/>',
  pure: true,
  attributes: {
    refid: required(sought(text), 'The id.'),
    type: optional(sought(text), 'The name of the element that it must be, such as `path`.'),
  },
  positional: ['refid', 'type'],
  evaluate({ refid, type }, context) {
    if (context.project.changes.propertiesMayDiffer) context.mayChange()
    const definition = context.findReference(refid)?.definition
    if (!definition) return finding(false, `nothing has the id ${refid}`)
    const holds = type === undefined || isOfType(definition, type)
    return finding(holds, `${refid} is the id of <${definition.name}>${holds ? '' : `, wanted <${type}>`}`)
  },
})
