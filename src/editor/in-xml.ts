// What may be typed at a place in XML.
import type { Definition } from '../engine/declaring/definition.js'
import { CONDITION, TASK } from '../engine/declaring/kinds.js'
import type { Accepted } from '../engine/declaring/slots.js'
import { DEFINITIONS } from '../registry/all.js'
import type { Cursor } from './cursor.js'
import {
  acceptedIn,
  attributeNamed,
  attributeSuggestions,
  definitionsFor,
  definitionsNamed,
  definitionSuggestion,
} from './declarations.js'
import { fieldsAfter, namesAt } from './names.js'
import type { Suggestions } from './suggestion.js'
import type { XmlPlace } from './xml-scanner.js'

const DATA_TYPES = new Set(DEFINITIONS.map(({ kind }) => kind).filter(({ referable }) => referable))
const STATEMENTS: Accepted[] = [CONDITION, TASK, ...DATA_TYPES]

/** Splits `au:assertTrue`, with the namespace that the source declares for the prefix. */
function spellingOf(written: string, { source }: Cursor) {
  const [, prefix, name = ''] = /^(?:([^:]*):)?(.*)/s.exec(written) ?? []
  const declarations = source.text.matchAll(/xmlns:([\w.-]+)\s*=\s*["']([^"']*)/g)
  const namespace = [...declarations].find(([, each]) => each === prefix)?.[2] ?? ''
  return { name, namespace, syntax: 'xml' } as const
}

/** `<project>` has no declaration, and it, targets and blocks hold statements. */
const acceptedBelow = (parents: Definition[]): Accepted[] =>
  parents.length === 0 || parents.some(({ unchecked }) => unchecked) ? STATEMENTS : acceptedIn(parents)

const definitionsAt = (path: string[], cursor: Cursor): Definition[] =>
  path.reduce<Definition[]>(
    (parents, name) => definitionsNamed(spellingOf(name, cursor), acceptedBelow(parents)),
    [],
  )

/** The names after an open `${`. */
async function suggestProperty(written: string, cursor: Cursor): Promise<Suggestions> {
  const dot = written.lastIndexOf('.')
  if (dot >= 0)
    return { typed: written.slice(dot + 1), items: await fieldsAfter(written.slice(0, dot), [], cursor) }
  return { typed: written, items: await namesAt(cursor) }
}

export async function suggestInXml(place: XmlPlace, cursor: Cursor): Promise<Suggestions> {
  const { parents, tag, attributes } = place
  const typed = cursor.source.text.slice(place.start, cursor.offset)
  const property = /\$\{([\w.-]*)$/.exec(typed)?.[1]
  if (property !== undefined) return suggestProperty(property, cursor)
  const own = definitionsAt([...parents, tag], cursor)
  switch (place.in) {
    case 'start name': {
      const spelling = spellingOf(typed, cursor)
      const definitions = definitionsFor(acceptedBelow(definitionsAt(parents, cursor)), spelling)
      return { typed: spelling.name, items: definitions.map((each) => definitionSuggestion(each, 'element')) }
    }
    case 'end name': {
      const [definition] = definitionsAt(parents, cursor)
      return { typed, items: parents.slice(-1).map((label) => ({ label, kind: 'element', definition })) }
    }
    case 'tag':
      return { typed, items: attributeSuggestions(own, attributes, 'xml') }
    case 'value': {
      const members = attributeNamed(own, attributes.at(-1) ?? '')?.type.members ?? []
      return { typed, items: members.map((label) => ({ label, kind: 'member' })) }
    }
    case 'text':
      return { typed: '', items: [] }
  }
}
