import type { Context } from '../../engine/declaring/context.js'
import { condition } from '../../engine/declaring/definition.js'
import type { Verdict } from '../../engine/model/explanation.js'
import { STATEMENT_ONLY } from './statement-only.js'
import { uptodateAttributes, uptodateSlots, type SourcesAndTargets } from './uptodate-input.js'

export async function checkUpToDate(input: SourcesAndTargets, context: Context): Promise<Verdict> {
  const { compareTimes } = await import('./compare-times.js')
  return compareTimes(input, context)
}

export const uptodate = condition({
  name: 'uptodate',
  summary: 'Every target exists, and no source is newer than its targets.',
  example: "uptodate(srcfiles('src', '**/*.ts'), targetfile='dist/index.js')",
  attributes: { ...uptodateAttributes, ...STATEMENT_ONLY },
  positional: ['srcfile', 'targetfile'],
  children: uptodateSlots,
  evaluate: checkUpToDate,
})
