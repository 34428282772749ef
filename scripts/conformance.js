// npm run conformance -- [--action | --ant | --record] [--log] [CASE_FILE...]
// Compares the recorded verdicts with those of the built library; with --action, of the built action (one process
// per case); with --ant, of a live Ant. --record rewrites them from Ant, and --log prints Ant's output.
import fs from 'node:fs'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { askAnt } from '../__tests__/conformance/ask-ant.js'
import { caseFiles, readCases, toolsOf } from '../__tests__/conformance/cases.js'
import { askAction, askLibrary, setUpStage } from '../__tests__/conformance/stage.js'
import { findProgram } from '../__tests__/support/needs.js'
import { ROOT } from '../__tests__/support/run.js'
import { requireCurrentDist } from './build-inputs.js'

const flag = { type: 'boolean' }
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { action: flag, ant: flag, record: flag, log: flag },
})
const files = positionals.length > 0 ? positionals : caseFiles()
const all = files.flatMap(readCases)
const missing = toolsOf(all).filter((name) => !findProgram(name))
const cases = all.filter(({ needs }) => !needs.some((name) => missing.includes(name)))

async function runInAnt(stage) {
  const { verdicts, log } = await askAnt(
    cases.map(({ xml }) => xml),
    stage,
  )
  if (flags.log) console.log(log)
  return verdicts.map((verdict) => ({ verdict, reason: 'says Ant' }))
}

async function runInAntgate(stage) {
  const ask = flags.action ? askAction : askLibrary((await import('../dist/library.mjs')).evaluate)
  const results = []
  const queue = cases.entries()
  const work = async () => {
    for (const [index, { xml }] of queue) results[index] = await ask(xml, stage)
  }
  await Promise.all([work(), work(), work()])
  return results
}

function record(results) {
  for (const file of files) {
    const lines = fs.readFileSync(file, 'utf8').split('\n')
    for (const [index, each] of cases.entries()) {
      if (each.file === file)
        lines[each.line - 1] = `${results[index].verdict.padEnd(5)} ${each.mark}${each.xml}`
    }
    fs.writeFileSync(file, lines.join('\n'))
  }
  console.log(`recorded ${cases.length} cases`)
}

function compare(results) {
  const misses = cases
    .map((each, index) => ({ ...each, actual: results[index] }))
    .filter((each) => each.actual.verdict !== each.verdict)
  for (const { file, line, verdict, xml, actual } of misses) {
    console.log(
      `${path.basename(file)}:${line}: recorded ${verdict}, got ${actual.verdict}: ${xml}\n    ${actual.reason}`,
    )
  }
  console.log(`conformance: ${cases.length - misses.length} passed, ${misses.length} failed`)
  if (misses.length > 0 || cases.length === 0) process.exitCode = 1
}

async function main() {
  const asksAnt = flags.ant || flags.record
  if (!asksAnt) requireCurrentDist(ROOT)
  if (missing.length > 0) {
    const lack = `${all.length - cases.length} cases need what is not installed: ${missing.join(', ')}`
    if (flags.record || process.env.CI === 'true') throw new Error(lack)
    console.log(`skipped: ${lack}`)
  }
  const stage = await setUpStage([...toolsOf(cases), ...(asksAnt ? ['ant'] : [])])
  try {
    const results = await (asksAnt ? runInAnt(stage) : runInAntgate(stage))
    if (flags.record) record(results)
    else compare(results)
  } finally {
    await stage.close()
  }
}

await main().catch((error) => {
  console.error(error.message)
  process.exitCode = 1
})
