import path from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { findProgram, skipForLack } from '../support/needs.js'
import { caseFiles, readCases, toolsOf } from './cases.js'
import { setUpStage } from './stage.js'

/** Makes a test of each recorded case that `isTaken(each, index)`. */
export function describeVerdicts(title, isTaken, ask) {
  const cases = caseFiles().flatMap(readCases).filter(isTaken)
  const missing = toolsOf(cases).filter((name) => !findProgram(name))

  describe.runIf(process.platform === 'linux').concurrent(`Ant's verdicts on Linux, ${title}`, () => {
    let stage
    beforeAll(async () => void (stage = await setUpStage(toolsOf(cases))))
    afterAll(() => stage?.close())

    const runnable = cases.filter(({ needs }) => !needs.some((name) => missing.includes(name)))
    for (const { file, line, verdict, xml } of runnable) {
      it(`${path.basename(file)}:${line}: ${verdict} ${xml}`, async () => {
        const answer = await ask(xml, stage)
        expect(answer.verdict, answer.reason).toBe(verdict)
      })
    }
    if (missing.length > 0) {
      it(`${cases.length - runnable.length} more cases`, (test) =>
        skipForLack(test, `${missing.join(', ')} not installed`))
    }
  })
}
