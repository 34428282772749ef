import type { RawReport } from '../engine/model/raw-report.js'
import { treeLines } from '../report/log.js'
import type { Report } from '../report/types.js'

/**
 * Formats a sample report and discards it, so that V8 compiles that code while a wait is idle.
 * Otherwise the compilation delays the exit after the wait by about 2 ms.
 */
export function warmUpReport(toReport: (rawReport: RawReport) => Report): void {
  const at = { source: { text: '' }, offset: 0 }
  const common = { name: 'sample', result: 'true', reason: 'passes', at } as const
  const explanation = { ...common, children: [] }
  const check = { ...common, explanation, named: false, advisory: false, timedOut: false, attempts: 1 }
  const { checks } = toReport({
    result: 'true',
    checks: [check],
    isChecklist: false,
    onlySetsOutputs: false,
    properties: new Map(),
    elapsedMs: 0,
  })
  treeLines(checks)
}
