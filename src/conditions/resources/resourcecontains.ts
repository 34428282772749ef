import { file, flag, optional, required, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { maybe } from '../../engine/declaring/slots.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { FileResource } from '../../resources/file-resource.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import type { Element } from '../../syntax/tree.js'

/** Holds no more than one chunk, and the end of the one before it. */
async function holds(
  source: Resource,
  substring: string,
  exactCase: boolean,
  signal: AbortSignal,
): Promise<boolean> {
  const { decodeChunks } = await import('../../support/transcode.js')
  const wanted = exactCase ? substring : substring.toLowerCase()
  let window = ''
  for await (const text of decodeChunks(source.open(signal))) {
    window = window.slice(-wanted.length) + text
    if ((exactCase ? window : window.toLowerCase()).includes(wanted)) return true
  }
  return false
}

export const resourcecontains = condition({
  name: 'resourcecontains',
  summary: 'Whether a file or other resource holds a text. One that does not exist holds none.',
  example: "resourcecontains('server.log', 'Listening on')",
  pure: true,
  exactCase: true,
  noDescription: true,
  attributes: {
    resource: optional(file, 'The file to search.'),
    substring: required(text, 'The text to find.'),
    refid: optional(text, 'The id of a resource, in place of `resource`.'),
    casesensitive: optional(flag, 'Whether letter case counts.', true),
  },
  positional: ['resource', 'substring'],
  children: { source: maybe(COLLECTION, 'In an expression: a resource, in place of the file.') },
  rewrite(element): Element {
    const { syntax, attributes, children } = element
    const [first, second] = children
    if (syntax === 'xml' && first)
      throw new GateError(
        '<resourcecontains> takes no nested elements; give the resource an id, and use refid',
        first,
      )
    // The last argument is the substring, whether a path, a resource or nothing comes before it.
    const last = children.at(-1)
    const isNamed = attributes.some(({ name }) => name.toLowerCase() === 'substring')
    const hasSource = second !== undefined || attributes.some(({ name }) => name.toLowerCase() === 'refid')
    if (!last || isNamed || !hasSource) return element
    const substring = { name: 'substring', namespace: '', value: last, at: last.at }
    return { ...element, attributes: [...attributes, substring], children: children.slice(0, -1) }
  },
  async evaluate({ resource, substring, refid, casesensitive, source: nested }, context) {
    if ([resource, refid, nested].filter((each) => each !== undefined).length !== 1)
      throw new GateError('resourcecontains needs exactly one thing to search: a file, a resource or refid')
    if (resource !== undefined) context.mayChange()
    const collection = refid === undefined ? nested : await context.dereference(refid, COLLECTION)
    const source = collection
      ? await onlyResource(collection)
      : new FileResource(resource ?? '', context.project)
    if (substring === '') return finding(true, `${source.label} contains the empty text, as everything does`)
    if (!(await source.peek()).exists) return finding(false, `${source.label} does not exist`)
    const found = await holds(source, substring, casesensitive, context.signal)
    const manner = casesensitive ? '' : ', ignoring case'
    return finding(
      found,
      `${source.label} ${found ? 'contains' : 'does not contain'} ${quote(substring)}${manner}`,
    )
  },
})
