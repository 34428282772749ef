import type { Verdict, FullVerdict } from '../../engine/model/explanation.js'
import type { Child } from '../../engine/declaring/slots.js'
import { listSome } from '../../support/wording.js'

export const allReasons = (verdicts: FullVerdict[]): string =>
  listSome(
    verdicts.map(({ because }) => because),
    3,
    '; ',
  )

/** Evaluates the operands in order, and stops at the first whose verdict equals `deciding`. */
export async function shortCircuit(deciding: boolean, operands: Child<FullVerdict>[]): Promise<Verdict> {
  if (operands.length === 0) return { holds: !deciding, reason: 'has no conditions' }
  const seen: FullVerdict[] = []
  for (const operand of operands) {
    const verdict = await operand.evaluate()
    if (verdict.holds === deciding)
      return {
        holds: deciding,
        reason: '',
        because: verdict.because,
        final: verdict.final,
        decidingDoubts: verdict.doubts,
      }
    seen.push(verdict)
  }
  return { holds: !deciding, reason: '', because: allReasons(seen) }
}

export const negate = ({ holds, because }: FullVerdict): Verdict => ({
  holds: !holds,
  reason: '',
  because: holds ? `wanted the opposite of: ${because}` : because,
})
