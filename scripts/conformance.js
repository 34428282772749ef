// npm run conformance -- [--ant | --record] [--log] [CASE_FILE...]
//   compares the recorded verdicts with the built action's; --ant, with a live Ant's; --record rewrites them from Ant.
import fs from 'node:fs'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { askAnt } from '../__tests__/conformance/ask-ant.js'
import { askAction, caseFiles, readCases, setUpStage } from '../__tests__/conformance/stage.js'

const flag = { type: 'boolean' }
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { ant: flag, record: flag, log: flag },
})
const files = positionals.length > 0 ? positionals : caseFiles()
const cases = files.flatMap(readCases)

async function antAnswers(stage) {
  const { verdicts, log } = await askAnt(
    cases.map(({ xml }) => xml),
    stage,
  )
  if (flags.log) console.log(log)
  return verdicts.map((verdict) => ({ verdict, reason: 'says Ant' }))
}

async function actionAnswers(stage) {
  const answers = []
  const queue = cases.entries()
  const work = async () => {
    for (const [index, { xml }] of queue) answers[index] = await askAction(xml, stage)
  }
  await Promise.all([work(), work(), work()])
  return answers
}

function record(answers) {
  for (const file of files) {
    const lines = fs.readFileSync(file, 'utf8').split('\n')
    for (const [index, each] of cases.entries()) {
      if (each.file === file) lines[each.line - 1] = `${answers[index].verdict.padEnd(5)} ${each.xml}`
    }
    fs.writeFileSync(file, lines.join('\n'))
  }
  console.log(`recorded ${cases.length} cases`)
}

function compare(answers) {
  const misses = cases
    .map((each, index) => ({ ...each, answer: answers[index] }))
    .filter((each) => each.answer.verdict !== each.verdict)
  for (const { file, line, verdict, xml, answer } of misses) {
    console.log(
      `${path.basename(file)}:${line}: recorded ${verdict}, got ${answer.verdict}: ${xml}\n    ${answer.reason}`,
    )
  }
  console.log(`conformance: ${cases.length - misses.length} passed, ${misses.length} failed`)
  if (misses.length > 0 || cases.length === 0) process.exitCode = 1
}

const stage = await setUpStage()
try {
  const answers = await (flags.ant || flags.record ? antAnswers(stage) : actionAnswers(stage))
  if (flags.record) record(answers)
  else compare(answers)
} finally {
  await stage.close()
}
