import { type Explanation, sentenceOf, snapshot } from '../model/explanation.js'

/** The placeholder reason of a condition that is still being evaluated. */
export const UNFINISHED = 'gave no answer in time'

/**
 * Builds the explanation of an interrupted attempt. Only the innermost unfinished condition keeps the placeholder
 * reason.
 */
export function explainInterrupted(trace: Explanation[]): { trace: Explanation[]; because: string } {
  const copy = trace.map(snapshot)
  let open = copy.at(-1)
  for (
    let inner = open?.children.at(-1);
    open && inner?.reason === UNFINISHED;
    inner = open.children.at(-1)
  ) {
    open.reason = ''
    open = inner
  }
  if (open?.reason !== UNFINISHED) return { trace: copy, because: `the attempt ${UNFINISHED}` }
  // A nested wait that was interrupted between two attempts still shows the reason of its last attempt.
  let seen = open.children.at(-1)
  while (seen?.reason === '') seen = seen.children.findLast(({ result }) => result !== 'skipped')
  const cause = seen && seen.result !== 'true' ? `: the last it saw was that ${sentenceOf(seen)}` : ''
  return { trace: copy, because: sentenceOf(open) + cause }
}
