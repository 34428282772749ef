import { toGateError } from '../support/errors.js'
import { UNFINISHED } from './cut-off.js'
import { type Citation, type Explanation, type Finding, resultOf, sentenceOf } from './explanation.js'
import type { Frame } from './frame.js'
import { labelOf, outlineOf } from './labels.js'
import type { Node } from './node.js'

/** Keeps an explanation in the trace up to date, so that it is there to read if the attempt is cut off. */
export async function explain<T extends Finding | void>(
  node: Node,
  frame: Frame,
  find: (frame: Frame) => Promise<T>,
): Promise<T & { because: string }> {
  const entry: Explanation = {
    name: outlineOf(node),
    result: 'false',
    reason: UNFINISHED,
    at: node.element.at,
    children: [],
  }
  frame.trace.push(entry)
  try {
    const citations: Citation[] = []
    const found = await find({ ...frame, trace: entry.children, open: { node, entry, citations } })
    const { holds = true, reason = '', label = labelOf(node), links, because } = found ?? {}
    Object.assign(entry, { name: label, result: resultOf(holds), reason, links })
    if (citations.length > 0) addCitations(entry, citations)
    return { ...found, because: because ?? sentenceOf(entry) }
  } catch (error) {
    const isNested = entry.children.some((child) => child.result === 'error')
    Object.assign(entry, {
      name: labelOf(node),
      result: 'error',
      reason: isNested ? '' : toGateError(error).message,
    })
    throw error
  }
}

function addCitations(entry: Explanation, citations: Citation[]): void {
  const notes = new Set(citations.map(({ note }) => note))
  const links = [entry, ...citations].flatMap((each) => each.links ?? [])
  entry.reason = `${entry.reason} (${[...notes].join('; ')})`.trimStart()
  if (links.length > 0) entry.links = links
}

export const skippedEntry = (node: Node): Explanation => ({
  name: outlineOf(node),
  result: 'skipped',
  reason: '',
  at: node.element.at,
  children: [],
})
