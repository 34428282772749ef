import { expect, it } from 'vitest'
import { scratch } from '../support/scratch.js'
import { describeOnWindows } from '../support/windows.js'
import { expectAll } from './checks.js'

describeOnWindows('text on Windows', ({ runAction }) => {
  it('reads files with CRLF, and the UTF-16 that PowerShell writes', () => {
    const cwd = scratch({
      VERSION: '1.4.0\r\n',
      'lf.txt': 'a\nb\n',
      'crlf.txt': 'a\r\nb\r\n',
      'shell.json': Buffer.from('\ufeff{\r\n"a": "é"\r\n}\r\n', 'utf16le'),
      'a.yaml': 'a: 1\r\nb: two\r\n',
      'a.properties': 'a=one\\\r\n  two\r\n',
      'CHANGELOG.md': '## 1.4.0\r\n\r\n- New\r\n',
    })
    const sources = [
      "read('VERSION') == '1.4.0' and changelog(read('VERSION'))",
      "json('shell.json').a == 'é' and yaml('a.yaml').b == 'two'",
      "filesmatch('lf.txt', 'crlf.txt', textfile=true) and not filesmatch('lf.txt', 'crlf.txt')",
      '<property file="a.properties"/><equals arg1="${a}" arg2="onetwo"/>',
    ]
    return expectAll(runAction, sources, { cwd })
  })

  it('takes inputs with CRLF, and writes outputs, an annotation and a summary', async () => {
    const run = await runAction({
      condition: "first: tool == 'C:\\new\\tool'\r\n# note\r\nsecond: word == 'prêt'\r\n",
      properties: 'tool=C:\\new\\tool\r\nword=été\r\n',
    })
    expect(run.status).toBe(1)
    expect(run.outputs).toMatchObject({
      result: 'false',
      first: 'true',
      second: 'false',
      failed: '["second"]',
    })
    expect(JSON.parse(run.outputs.report).result).toBe('false')
    expect(run.errors).toMatchObject([{ message: expect.stringContaining('été') }])
    expect(run.summary).toContain('prêt')
    expect(run.everything).not.toMatch(/\r\r|%0D/)
  })

  it('keeps an output of several lines whole', async () => {
    const run = await runAction('<condition property="lines" value="a&#10;b=c"><and/></condition>')
    expect(run.outputs.lines, run.log).toBe('a\nb=c')
    expect(run.outputs).not.toHaveProperty('b')
  })

  it('reads variables in any letter case, as Windows does', () =>
    expectAll(
      runAction,
      ["env.Stage == 'live' and env.STAGE == 'live'", "env.PATH != '' and env.Path == env.PATH"],
      {
        env: { Stage: 'live' },
      },
    ))

  it("masks a variable's secret", async () => {
    const run = await runAction("env.API_TOKEN == 'other'", { env: { Api_Token: 'hunter2hunter2' } })
    expect(run.result, run.log).toBe('false')
    expect(run.reason + run.summary).not.toContain('hunter2')
  })
})
