import { describe, expect, it } from 'vitest'
import { runAction, runCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const PRINTING = `
  for (let n = 0; n < 50; n++) console.log('line ' + n)
  console.log('::error::forged ##[error]forged ' + process.env.NPM_TOKEN)
  console.log('bye')
  process.exit(1)`

describe.concurrent('the report', () => {
  const env = { NPM_TOKEN: 'never-read' }
  const failing = `command('${process.execPath}', 'printing.cjs')`
  const cwd = scratch({ 'printing.cjs': PRINTING })

  it('of a checklist has its values, doubts and messages', async () => {
    const gate = [
      "version = '1.4.0'",
      "lines = read('lines')",
      "quoted: '${name}' != ''",
      'tag: env.TAG == "v${version}" else "Tag v${version}."',
      "notes?: exists('NEWS') else 'Write the news.'",
    ].join('\n')
    const run = await runAction(
      { file: 'gate', properties: 'name=x' },
      { cwd: scratch({ gate, lines: 'a\nb' }), env: { TAG: 'v1.3.0' } },
    )
    expect(run.outputs).toMatchObject({
      version: '1.4.0',
      lines: 'a\nb',
      passed: '["quoted"]',
      failed: '["tag"]',
    })
    expect(run.commands).toMatchObject([
      { command: 'warning', file: 'gate', line: '3', message: expect.stringContaining('double quotes') },
      { command: 'warning', line: '5', message: expect.stringMatching(/^Write the news\./) },
      { command: 'error', line: '4', message: expect.stringMatching(/^Tag v1\.4\.0\..*'v1\.3\.0' differs/) },
    ])
    expect(run.summary).toContain('Failed: 1 of 3 checks, with 1 warning and 1 doubt')
  })

  it('folds evidence, redacted and inert', async () => {
    const run = await runAction(failing, { cwd, env })
    const evidence = JSON.parse(run.outputs.report).checks[0].evidence
    expect(run.commands.map(({ command }) => command)).toEqual(['group', 'endgroup', 'error'])
    expect(evidence[0].lines).toHaveLength(21)
    expect(run.log.match(/line 49/g)).toHaveLength(1)
    expect(run.summary).toContain('| ::error::forged ## [error]forged ***')
    expect(run.everything).not.toContain('never-read')
  })

  it('shows evidence plainly on the command line', async () => {
    const { log } = await runCli([failing], { cwd, env })
    expect(log).toMatch(/^ {2}> the output of .*:\n {2}\| …\n {2}\| line 32$/m)
    expect(log).not.toMatch(/^\s*::|never-read/m)
  })
})

it('leaves the output passed unset where it is the name of a property that was not set', async () => {
  const { outputs } = await runAction('<condition property="passed"><or/></condition><and id="named"/>')
  expect(outputs).toMatchObject({ result: 'true', named: 'true' })
  expect(outputs).not.toHaveProperty('passed')
})

it.each(["resourcecontains('app.log', 'Listening')", "contains(read('app.log'), 'Listening')"])(
  'shows the last lines of the log that %s waited on',
  async (condition) => {
    const steps = Array.from({ length: 5000 }, (_, index) => `compiling ${index}\n`).join('')
    const cwd = scratch({ 'app.log': `first\n${steps}out of memory\n` })
    const { log } = await runAction({ condition, wait: '3s', interval: '1h' }, { cwd })
    expect(log).toMatch(/::group::the last lines of .*app\.log[^]*\| out of memory\n::endgroup::/)
    expect(log).not.toContain('first')
  },
)
