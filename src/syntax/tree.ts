import type { Position } from '../support/position.js'

export interface Attribute {
  name: string
  namespace: string
  /** XML gives text, with its `${…}` not yet expanded. An expression gives another element. */
  value: string | Element
  at: Position
}

/** What both syntaxes are read into. */
export interface Element {
  name: string
  namespace: string
  syntax: 'xml' | 'expression'
  attributes: Attribute[]
  /** Nested elements; in an expression, the operands or the arguments without a name. */
  children: Element[]
  /** The character data directly inside an XML element. */
  text: string
  at: Position
  /** The offset just past the element. */
  end: number
  /** For a literal: its value, and its text, in which `1.10` is not `1.1`. */
  constant?: { value: string | number | boolean; text: string }
  /** For a name, with any constant fields after it: the whole dotted name. */
  dottedName?: string
  /** For `and`, `or` and `xor` between operands: as it is spelt, such as `||`. */
  operator?: string
}

/** What is needed to find an element's declaration. */
export type ElementName = Pick<Element, 'name' | 'namespace' | 'syntax'>

/** Elements that stand for expression syntax. No source can spell these names. */
export const SYNTAX = {
  literal: '(literal)',
  join: '(text)',
  hole: '(embedded)',
  list: '(list)',
  name: '(name)',
  field: '(field)',
  items: '(items)',
  each: '(each)',
  compare: '(compare)',
  in: '(in)',
  plus: '(plus)',
  arithmetic: '(arithmetic)',
  or: '(or)',
  and: '(and)',
  lambda: '(lambda)',
} as const

export const NAMESPACE = {
  core: 'antlib:org.apache.tools.ant',
  conditions: 'antlib:org.apache.tools.ant.types.conditions',
  selectors: 'antlib:org.apache.tools.ant.types.resources.selectors',
  comparators: 'antlib:org.apache.tools.ant.types.resources.comparators',
  antunit: 'antlib:org.apache.ant.antunit',
  if: 'ant:if',
  unless: 'ant:unless',
} as const

export const isCoreNamespace = (namespace: string): boolean =>
  namespace === '' || namespace === NAMESPACE.core

export const sourceTextOf = ({ at, end }: Element): string => at.source.text.slice(at.offset, end)

/** An XML attribute as written, found in any letter case as Ant finds it. */
export function rawAttribute(element: Element, name: string): string | undefined {
  const found = element.attributes.findLast((each) => !each.namespace && each.name.toLowerCase() === name)
  return typeof found?.value === 'string' ? found.value : undefined
}

/** Ant sets attributes in the order written, and a few of them act on what came before. Names in lower case. */
export function isWrittenBefore({ attributes }: Element, first: string, second: string): boolean {
  const names = attributes.map(({ name }) => name.toLowerCase())
  return names.includes(first) && names.indexOf(first) < names.indexOf(second)
}

export const LONGEST_LABEL = 120

/** An expression as it was written, where that is short enough to read in a line. */
export function labelOfValue(element: Element): string {
  const text = element.end - element.at.offset <= LONGEST_LABEL ? sourceTextOf(element) : undefined
  if (text !== undefined && !text.includes('\n')) return text
  return element.name.startsWith('(') ? `the ${element.name.slice(1, -1)} expression` : `${element.name}(…)`
}

/** An element's operands, arguments and nested elements. */
export const partsOfElement = ({ attributes, children }: Element): Element[] => [
  ...attributes.flatMap(({ value }) => (typeof value === 'string' ? [] : value)),
  ...children,
]

export const isSingleQuoted = ({ constant, at }: Element): boolean =>
  constant !== undefined && at.source.text[at.offset] === "'"
