import { type Explanation, sentenceOf, snapshot } from '../model/explanation.js'

/** The reason of a condition that is still being evaluated. */
export const UNFINISHED = 'gave no answer in time'

/** The explanation of an attempt that is cut off, in which only the innermost open condition is blamed. */
export function cutOff(trace: Explanation[]): { trace: Explanation[]; because: string } {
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
  // A wait between two attempts still shows what the last one saw.
  let seen = open.children.at(-1)
  while (seen?.reason === '') seen = seen.children.findLast(({ result }) => result !== 'skipped')
  const cause = seen && seen.result !== 'true' ? `: the last it saw was that ${sentenceOf(seen)}` : ''
  return { trace: copy, because: sentenceOf(open) + cause }
}
