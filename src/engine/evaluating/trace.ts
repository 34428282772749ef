import { toGateError } from '../../support/errors.js'
import { listSome } from '../../support/wording.js'
import type { Doubt } from '../model/doubt.js'
import {
  type ReasonNote,
  type Explanation,
  type Verdict,
  resultOf,
  sentenceOf,
} from '../model/explanation.js'
import type { Node } from '../declaring/node.js'
import { markUses } from '../state/occurrences.js'
import { UNFINISHED } from './interrupted.js'
import type { Frame } from './frame.js'
import { labelOf, labelWithArguments } from './labels.js'
import { trackVariableUses } from './variable-uses.js'

/**
 * Evaluates a node and keeps its explanation in the trace up to date, so that an interrupted attempt can be
 * explained.
 */
export async function explain<T extends Verdict | void>(
  node: Node,
  frame: Frame,
  find: (frame: Frame) => Promise<T>,
): Promise<T & { because: string; doubts: Doubt[] }> {
  const entry: Explanation = {
    name: labelWithArguments(node),
    result: 'false',
    reason: UNFINISHED,
    at: node.element.at,
    children: [],
  }
  frame.trace.push(entry)
  const noted = frame.project.doubts
  const { mark } = noted
  const reasonNotes: ReasonNote[] = []
  const endWatch = trackVariableUses(node, frame)
  try {
    const found = await find({ ...frame, trace: entry.children, open: { node, entry, reasonNotes } })
    const {
      holds = true,
      reason = '',
      label = markUses(labelOf(node)),
      links,
      evidence,
      because,
      decidingDoubts,
    } = found ?? {}
    const all = noted.takeSince(mark)
    const doubts = decidingDoubts ?? all
    noted.note(...doubts)
    Object.assign(entry, { result: resultOf(holds), reason, links, evidence, doubts })
    addReasonNotes(entry, reasonNotes)
    const marked = endWatch()
    Object.assign(entry, { name: marked(label), reason: marked(entry.reason) })
    for (const doubt of all) doubt.message = marked(doubt.message)
    return { ...found, because: marked(because ?? sentenceOf(entry)), doubts }
  } catch (thrown) {
    const isNested = entry.children.some((child) => child.result === 'error')
    const error = toGateError(thrown)
    const marked = endWatch()
    if (!isNested) error.message = marked(error.message)
    Object.assign(
      entry,
      { name: markUses(labelOf(node)), result: 'error' },
      isNested ? { reason: '' } : { reason: error.message, evidence: error.evidence },
    )
    throw thrown
  }
}

function addReasonNotes(entry: Explanation, reasonNotes: ReasonNote[]): void {
  const notes = new Set(reasonNotes.map(({ note }) => note).filter(Boolean))
  const links = [entry, ...reasonNotes].flatMap((each) => each.links ?? [])
  const evidence = [entry, ...reasonNotes].flatMap((each) => each.evidence ?? [])
  if (notes.size > 0) entry.reason = `${entry.reason} (${listSome([...notes], 5, '; ')})`.trimStart()
  if (links.length > 0) entry.links = links
  if (evidence.length > 0) entry.evidence = evidence
}

export const skippedEntry = (node: Node): Explanation => ({
  // A skipped expression was never evaluated, so its label cannot contain a variable's value.
  name: node.element.syntax === 'xml' ? labelWithArguments(node) : markUses(labelWithArguments(node)),
  result: 'skipped',
  reason: '',
  at: node.element.at,
  children: [],
})
