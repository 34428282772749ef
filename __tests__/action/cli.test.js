import { execFile } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { describeWith } from '../support/needs.js'
import { ROOT, runCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const node = (script) => ['--', process.execPath, '-e', script]

describe.concurrent('the CLI', () => {
  it.each([
    [['true'], 0],
    [['false'], 1],
    [['typo'], 2],
    [['--fail-on-false', 'false', 'false'], 0],
    [['--fail-on-false=false', 'typo'], 2],
    [['--condition', '-1 < 0'], 0],
    [['-1 < 0'], 0],
    [
      ['-D', 'a=1=2', '-Db=x', '--properties', 'c=3\nd=4', "a == '1=2' and b == 'x' and c == 3 and d == 4"],
      0,
    ],
    [['--file', 'gate.txt', '--working-directory', 'sub'], 0],
  ])('%j exits with %i', async (args, status) => {
    expect((await runCli(args, { cwd: scratch({ 'sub/gate.txt': "exists('gate.txt')" }) })).status).toBe(
      status,
    )
  })

  it.each([
    [[], /no condition/],
    [['--wiat', '1s', 'true'], /unknown flag --wiat; did you mean --wait\?/],
    [['true', '--wait'], /--wait needs a value/],
    [['--json=yes', 'true'], /--json takes no value/],
    [['-D', 'name', 'true'], /-D needs name=value/],
    [['true', 'and', 'true'], /one pair of quotes/],
    [['true', '--'], /no command after --/],
    [['--help', 'sockt'], /did you mean socket\?/],
  ])('refuses %j', async (args, message) => {
    expect(await runCli(args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    })
  })

  it('prints the tree, or JSON alone, or nothing', async () => {
    expect(await runCli(['not true'])).toMatchObject({ stdout: '✗ not\n  ✓ true\n', stderr: '' })
    expect(JSON.parse((await runCli(['--json', '<echo message="hi"/><or id="a"/>'])).stdout)).toMatchObject({
      result: 'false',
      failed: ['a'],
    })
    expect(JSON.parse((await runCli(['--json', '--nonsense'])).stdout)).toMatchObject({ result: 'error' })
    expect(await runCli(['--quiet', '--wait', '100ms', "exists('absent')"])).toMatchObject({
      status: 1,
      log: '',
    })
  })

  it('shows a mistake with a caret', async () => {
    expect((await runCli(['true and\n  oss()'])).stderr).toBe(
      'error: unknown function oss; did you mean os? (line 2, column 3)\n  2 |   oss()\n    |   ^\n',
    )
  })

  it('reads the source from standard input', async () => {
    expect((await runCli(['-'], { stdin: Buffer.from('\ufeffa: true\r\n', 'utf16le') })).status).toBe(0)
    expect((await runCli(['-'], { stdin: '' })).status).toBe(2)
  })

  it('runs nothing with --validate', async () => {
    const valid = await runCli(['--validate', '<echo message="ran"/><or/>', ...node('console.log("ran")')])
    expect(valid).toMatchObject({ status: 0, log: '✓ the source is valid\n' })
    expect(await runCli(['--validate', '<or><and/><equals arg1="a"/></or>'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs arg2'),
    })
  })

  it("runs the command only after a pass, without a shell, and exits with the command's status", async () => {
    const command = [...node('console.log(process.argv[1]); process.exit(7)'), '$HOME; *']
    expect(await runCli(['true', ...command])).toMatchObject({ status: 7, stdout: '$HOME; *\n' })
    expect(await runCli(['false', ...command])).toMatchObject({ status: 1, stdout: '' })
    expect(await runCli(['<condition property="p"><or/></condition>', ...command])).toMatchObject({
      status: 1,
      stdout: '',
    })
    expect(await runCli(['true', '--', 'no-such-program'])).toMatchObject({
      status: 127,
      stderr: expect.stringContaining('not installed'),
    })
  })

  it('writes the summary where it is asked to', async () => {
    const file = path.join(scratch(), 'summary.md')
    await runCli(['--summary', 'true', 'notes: true'], { env: { GITHUB_STEP_SUMMARY: file } })
    expect(fs.readFileSync(file, 'utf8')).toContain('<b>notes</b>')
  })

  it("opens its help with valid examples and the everyday names, and keeps Ant's lists behind a word", async () => {
    const { stdout } = await runCli(['--help'])
    const sources = [...stdout.matchAll(/^ {2}antgate .*"(.*)"/gm)].map(
      ([, source], index) => `e${index}: ${source}`,
    )
    expect(sources.length).toBeGreaterThan(2)
    expect((await runCli(['--validate', sources.join('\n')])).log).toContain('is valid')
    expect(stdout).toMatch(/Services .*\bcontainer\b[^]*Flags:/)
    expect(stdout).not.toContain('globmapper')
    expect((await runCli(['--help', 'ant'])).stdout).toMatch(/^condition:[^]*globmapper/)
  })

  it('has a flag for every input, help for every element, and a version', async () => {
    const { stdout } = await runCli(['--help'])
    for (const input of Object.keys(parse(fs.readFileSync(path.join(ROOT, 'action.yml'), 'utf8')).inputs)) {
      expect(stdout).toContain(input === 'check' ? 'antgate check ' : `--${input} `)
    }
    expect((await runCli(['--help', 'equals'])).stdout).toMatch(
      /^equals\(arg1: text, arg2: text, …\) → truth[^]*casesensitive +boolean +true/,
    )
    const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'))
    expect((await runCli(['--version'])).stdout).toBe(`${version}\n`)
  })
})

describeWith(['script'], 'on a terminal', () => {
  it.runIf(process.platform === 'linux')('draws progress as one live line, and clears it', async () => {
    const command = `'${process.execPath}' '${ROOT}/dist/cli.js' --wait 30s --stable-for 1s true`
    const { stdout } = await promisify(execFile)('script', ['-qec', command, '/dev/null'], {
      env: { ...process.env, TERM: 'xterm' },
    })
    const [live, ...final] = stdout.split('\n')
    expect(live.split('\r\x1b[2K').filter((text) => text.includes('to stay true')).length).toBeGreaterThan(0)
    expect(live.split('\r\x1b[2K').at(-1)).toMatch(/✓.* condition {2}ready after/)
    expect(final.join('')).not.toContain('waiting')
  })
})
