// Suggestions from the declarations: functions, XML elements, and their attributes.
import type { AttributeSpec } from '../engine/declaring/attributes.js'
import type { Definition } from '../engine/declaring/definition.js'
import { isKind } from '../engine/declaring/kinds.js'
import { Registry } from '../engine/declaring/registry.js'
import type { Accepted } from '../engine/declaring/slots.js'
import { findDefinition, resolveAccepted } from '../engine/validating/lookup.js'
import { DEFINITIONS } from '../registry/all.js'
import { EVERYDAY } from '../registry/everyday.js'
import { describeElement } from '../report/reference.js'
import type { Element, ElementName } from '../syntax/tree.js'
import type { Suggestion } from './suggestion.js'

const registry = new Registry(DEFINITIONS)
const everyday = new Set(Object.values(EVERYDAY).flat())

/** The declarations that a name can mean where these are accepted, the one that the binder prefers first. */
export function definitionsNamed(spelling: ElementName, accepts: Accepted[]): Definition[] {
  const found = accepts.flatMap((each) => findDefinition(spelling, [each], registry) ?? [])
  return [...new Set(found)].filter(({ hidden }) => !hidden)
}

/** Every declaration that may stand where these are accepted. */
export function definitionsFor(accepts: Accepted[], spelling: Omit<ElementName, 'name'>): Definition[] {
  const names = accepts
    .map(resolveAccepted)
    .flatMap((each) => ('kind' in each ? each : DEFINITIONS.filter(({ kind }) => isKind(kind, each))))
    .map(({ name }) => name)
  return [...new Set(names)].flatMap((name) => definitionsNamed({ ...spelling, name }, accepts))
}

/** What may be nested in these, other than `x => …`. */
export const acceptedIn = (definitions: Definition[]): Accepted[] =>
  definitions.flatMap(({ children }) =>
    Object.values(children).flatMap(({ accepts, isLambda }) => (isLambda ? [] : accepts)),
  )

export function definitionSuggestion(definition: Definition, kind: 'function' | 'element'): Suggestion {
  const { name, signature, summary } = describeElement(definition)
  const [snippet, detail] =
    kind === 'function' ? [`${name}($0)`, signature] : [undefined, definition.kind.name]
  return { label: name, kind, detail, summary, snippet, definition, isRare: !everyday.has(definition) }
}

export function attributeNamed(definitions: Definition[], name: string): AttributeSpec | undefined {
  const all = definitions.flatMap(({ attributes }) => Object.entries(attributes))
  return all.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1]
}

/** The attributes that are not yet given. */
export function attributeSuggestions(
  definitions: Definition[],
  given: string[],
  syntax: Element['syntax'],
): Suggestion[] {
  const taken = given.map((name) => name.toLowerCase())
  return definitions.flatMap((definition) =>
    describeElement(definition).attributes.flatMap(({ name, type, presence, summary }): Suggestion[] => {
      const { content, required } = definition.attributes[name] as AttributeSpec
      if (taken.includes(name.toLowerCase()) || (content && syntax === 'xml')) return []
      const detail = presence ? `${type}, ${required ? presence : `by default ${presence}`}` : type
      const snippet = syntax === 'xml' ? `${name}="$0"` : `${name}=`
      return [{ label: name, kind: 'attribute', detail, summary, snippet, isRare: !required }]
    }),
  )
}
