import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { runCli } from './run.js'

/**
 * Returns the problems that the built `antgate check` finds in a source, or in the steps or the job of a
 * workflow.
 */
export async function problemsOf(example, isYaml) {
  const job = example.startsWith('- ') ? `steps:\n${example}` : example
  const workflow = `on: pull_request\njobs:\n  gate:\n${`runs-on: ubuntu-latest\n${job}`.replace(/^(?=.)/gm, '    ')}`
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-problem-'))
  try {
    fs.mkdirSync(path.join(cwd, '.github/workflows'), { recursive: true })
    fs.mkdirSync(path.join(cwd, 'docs'))
    fs.writeFileSync(
      path.join(cwd, isYaml ? '.github/workflows/ci.yml' : 'a.gate'),
      isYaml ? workflow : example,
    )
    return JSON.parse((await runCli(['check', '--json'], { cwd })).stdout).problems
  } finally {
    fs.rmSync(cwd, { recursive: true })
  }
}
