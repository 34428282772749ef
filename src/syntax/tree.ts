import type { Position } from '../support/position.js'

export interface Attribute {
  name: string
  namespace: string
  /** In XML the value is text whose `${…}` is not yet expanded. In an expression it is another element. */
  value: string | Element
  at: Position
}

/** A node of the tree that both XML and expressions are parsed into. */
export interface Element {
  name: string
  namespace: string
  syntax: 'xml' | 'expression'
  attributes: Attribute[]
  /** The nested elements or, in an expression, the operands or positional arguments. */
  children: Element[]
  /** The character data directly inside an XML element. */
  text: string
  at: Position
  /** The offset just past the element. */
  end: number
  /** A literal's value and its original text, in which `1.10` differs from `1.1`. */
  constant?: { value: string | number | boolean; text: string }
  /** The whole dotted name, if the element is a name followed only by constant fields. */
  dottedName?: string
  /** The infix operator of an `and`, `or` or `xor` as it was written, such as `||`. */
  operator?: string
}

/** What is needed to find an element's declaration. */
export type ElementName = Pick<Element, 'name' | 'namespace' | 'syntax'>

/** The element names for expression syntax. The parentheses keep a source from using these names directly. */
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

/** Returns an XML attribute's unexpanded text. As in Ant, the attribute's letter case is ignored. */
export function rawAttribute(element: Element, name: string): string | undefined {
  const found = element.attributes.findLast((each) => !each.namespace && each.name.toLowerCase() === name)
  return typeof found?.value === 'string' ? found.value : undefined
}

/** Ant sets attributes in source order, and a few depend on earlier ones. Pass both names in lower case. */
export function isWrittenBefore({ attributes }: Element, first: string, second: string): boolean {
  const names = attributes.map(({ name }) => name.toLowerCase())
  return names.includes(first) && names.indexOf(first) < names.indexOf(second)
}

export const LONGEST_LABEL = 120

/** Returns an expression's source text if it fits on a line, and otherwise a short description. */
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
