import { sourceTextOf } from '../../syntax/tree.js'
import { asTextOrJson } from '../model/json.js'
import { asText } from '../model/reading.js'
import { Output, type Value } from '../model/value.js'
import type { Node } from '../declaring/node.js'
import { markUses } from '../state/occurrences.js'
import type { Frame } from './frame.js'

/** A macro's argument or a reference brings in what was expanded somewhere else. */
const INDIRECT = /@\{|ref(id)?\s*=/i

/** Less what was written before the first `${…}` and after the last. */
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

/** What may have reached a condition without its reading a property, while it ran. */
function handedTo(node: Node, { project, parameters }: Frame): Value[] {
  if (node.element.syntax === 'xml') return expansionsIn(node)
  const isNamed = (name: string): boolean =>
    new RegExp(`(?<!\\w)${name}(?!\\w)`).test(sourceTextOf(node.element))
  // A lambda gets an item of whatever the condition around it has taken.
  const isInLambda = Boolean(parameters?.size)
  const around = isInLambda ? project.properties.reads.filter(({ isDone }) => !isDone) : []
  const entries = [...project.values].filter(([name]) => isInLambda || isNamed(name))
  return [
    ...around.map(({ value }) => value),
    ...entries.flatMap(([, { value, citations = [] }]) => [
      value instanceof Output && value.hasFailed ? '' : value,
      ...citations.map(({ note }) => note),
    ]),
  ]
}

/**
 * Call it as a condition starts, and what it returns as that ends. That gives a function which marks, in the
 * condition's messages, the variables' values that it used.
 */
export function watchUses(node: Node, frame: Frame): () => (message: string) => string {
  const { properties, run } = frame.project
  const start = properties.reads.length
  return () => {
    const own = properties.reads.slice(start)
    for (const read of own) read.isDone = true
    let texts: string[] | 'any' | undefined
    const textsRead = (): string[] | 'any' =>
      (texts ??= INDIRECT.test(sourceTextOf(node.element))
        ? 'any'
        : [...own.map(({ value }) => value), ...handedTo(node, frame)].map(asTextOrJson))
    return (message) => markUses(message, (stretch) => run.secrets.usesIn(stretch, textsRead))
  }
}
