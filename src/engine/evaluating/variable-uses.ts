import { sourceTextOf } from '../../syntax/tree.js'
import { asTextOrJson } from '../model/json.js'
import { asText } from '../model/reading.js'
import { Output, type Value } from '../model/value.js'
import type { Node } from '../declaring/node.js'
import { markUses } from '../state/occurrences.js'
import type { Frame } from './frame.js'

/** Matches a macro argument or a reference. Both bring in text that was expanded elsewhere. */
const INDIRECT = /@\{|ref(id)?\s*=/i

/** Strips the constant text before the first `${…}` and after the last. */
function expandedPart(expanded: string, written: unknown): string {
  const [, before = '', after = ''] = /^([^$]*)\$.*\}([^$}]*)$/s.exec(String(written)) ?? []
  const isAsWritten = expanded.startsWith(before) && expanded.endsWith(after)
  return isAsWritten ? expanded.slice(before.length, expanded.length - after.length) : expanded
}

const expansionsIn = ({ element, attributes, children }: Node): string[] => [
  ...attributes.flatMap(({ operand, at }) =>
    operand.from === 'expansion'
      ? expandedPart(asText(operand.value), element.attributes.find((each) => each.at === at)?.value)
      : [],
  ),
  ...children.flatMap(({ node }) => expansionsIn(node)),
]

/** Returns the values that may have reached a condition other than by its own property reads. */
function findIndirectInputs(node: Node, { project, parameters }: Frame): Value[] {
  if (node.element.syntax === 'xml') return expansionsIn(node)
  const isNamed = (name: string): boolean =>
    new RegExp(`(?<!\\w)${name}(?!\\w)`).test(sourceTextOf(node.element))
  // A lambda's item may come from anything that the enclosing condition has read.
  const isInLambda = Boolean(parameters?.size)
  const around = isInLambda ? project.properties.reads.filter(({ isDone }) => !isDone) : []
  const entries = [...project.values].filter(([name]) => isInLambda || isNamed(name))
  return [
    ...around.map(({ value }) => value),
    ...entries.flatMap(([, { value, reasonNotes = [] }]) => [
      value instanceof Output && value.hasFailed ? '' : value,
      ...reasonNotes.map(({ note }) => note),
    ]),
  ]
}

/**
 * Tracks which variables a condition uses. Call this when the condition starts, and call the returned function when
 * it ends. That call returns a function that marks those variables' values in a message, for redaction.
 */
export function trackVariableUses(node: Node, frame: Frame): () => (message: string) => string {
  const { properties, run } = frame.project
  const start = properties.reads.length
  return () => {
    const own = properties.reads.slice(start)
    for (const read of own) read.isDone = true
    let texts: string[] | 'any' | undefined
    const textsRead = (): string[] | 'any' =>
      (texts ??= INDIRECT.test(sourceTextOf(node.element))
        ? 'any'
        : [...own.map(({ value }) => value), ...findIndirectInputs(node, frame)].map(asTextOrJson))
    return (message) => markUses(message, (segment) => run.secrets.usesIn(segment, textsRead))
  }
}
