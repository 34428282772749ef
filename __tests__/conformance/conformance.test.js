import path from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { askAction, caseFiles, readCases, setUpStage } from './stage.js'
import { describeWith } from '../support/needs.js'

describeWith(['javac', 'jar', 'ant', 'xz', 'bzip2'], 'the verdicts that were recorded from Ant', () => {
  let stage
  beforeAll(async () => {
    stage = await setUpStage()
  })
  afterAll(() => stage?.close())

  for (const file of caseFiles()) {
    describe.concurrent(path.basename(file), () => {
      for (const { line, verdict, xml } of readCases(file)) {
        it(`${line}: ${verdict} ${xml}`, async () => {
          const answer = await askAction(xml, stage)
          expect(answer.verdict, answer.reason).toBe(verdict)
        })
      }
    })
  }
})
