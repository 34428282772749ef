import { flag, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition } from '../../engine/declaring/definition.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { maybe } from '../../engine/declaring/slots.js'
import { COLLECTION, onlyResource } from '../../resources/kinds.js'
import type { Resource } from '../../resources/resource.js'
import { doubtFew, doubtMissing } from '../../resources/missing.js'
import { fileAt, matchesOf, pathOrPattern } from '../../resources/patterns/path-or-pattern.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import type { Element } from '../../syntax/tree.js'

interface Search {
  substring: string
  casesensitive: boolean
}

const TAIL_LENGTH = 8000

/**
 * Searches a resource one chunk at a time. It returns undefined if the substring is found, and otherwise the
 * last whole lines.
 */
async function tailIfNotFound(
  source: Resource,
  { substring, casesensitive }: Search,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { decodeChunks } = await import('../../support/transcode.js')
  const wanted = casesensitive ? substring : substring.toLowerCase()
  let [window, tail] = ['', '']
  for await (const text of decodeChunks(source.open(signal))) {
    window = window.slice(-wanted.length) + text
    if ((casesensitive ? window : window.toLowerCase()).includes(wanted)) return undefined
    tail = (text.length < TAIL_LENGTH ? tail + text : text).slice(-TAIL_LENGTH)
  }
  return tail.length < TAIL_LENGTH ? tail : tail.replace(/^[^\n]*\n?/, '')
}

const describe = ({ substring, casesensitive }: Search): string =>
  quote(substring) + (casesensitive ? '' : ', ignoring case')

async function searchOne(source: Resource, search: Search, context: Context): Promise<Verdict> {
  if (search.substring === '')
    return verdict(true, `${source.label} contains the empty text, as everything does`)
  if (!(await source.peek()).exists) {
    doubtMissing(context, [source], 'it contains nothing')
    return verdict(false, `${source.label} does not exist`)
  }
  const text = await tailIfNotFound(source, search, context.signal)
  if (text === undefined) return verdict(true, `${source.label} contains ${describe(search)}`)
  return {
    ...verdict(false, `${source.label} does not contain ${describe(search)}`),
    evidence: context.waiting
      ? [{ title: `the last lines of ${source.label}`, text, keep: 'end' }]
      : undefined,
  }
}

async function searchAll(
  pattern: string,
  files: Resource[],
  search: Search,
  context: Context,
): Promise<Verdict> {
  for (const file of files) {
    const found = await searchOne(file, search, context)
    if (found.holds || files.length === 1) return found
  }
  const shown = quote(pattern)
  if (files.length > 0)
    return verdict(false, `${shown} matches ${files.length} files, and none contains ${describe(search)}`)
  doubtFew(context, `${shown} matches no file, so nothing is searched`, `exists(${shown})`)
  return verdict(false, `${shown} matches no file`)
}

export const resourcecontains = condition({
  name: 'resourcecontains',
  summary: 'Whether a file or other resource contains a text. False if the resource does not exist.',
  example: "resourcecontains('server.log', 'Listening on')",
  pure: true,
  exactCase: true,
  noDescription: true,
  attributes: {
    resource: optional(
      pathOrPattern,
      'The file to search. In an expression it may be a pattern; then one matching file must contain the text.',
    ),
    substring: required(searchTerm(text), 'The text to find.'),
    refid: optional(searchTerm(text), 'The id of a resource, in place of `resource`.'),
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
    const search = { substring, casesensitive }
    if (resource !== undefined) {
      context.mayChange()
      const matches = context.element.syntax === 'xml' ? undefined : await matchesOf(resource, context)
      return matches
        ? searchAll(resource, matches, search, context)
        : searchOne(fileAt(resource, context), search, context)
    }
    const collection = nested ?? (await context.dereference(refid ?? '', COLLECTION))
    const { doubts } = context.project
    const { mark } = doubts
    const found = await searchOne(await onlyResource(collection), search, context)
    // A match in a concat does not depend on its missing parts, so their doubts are dropped.
    if (found.holds) doubts.takeSince(mark)
    return found
  },
})
