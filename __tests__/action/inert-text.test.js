import http from 'node:http'
import MarkdownIt from 'markdown-it'
import { describe, expect, it } from 'vitest'
import { listen } from '../support/listen.js'
import { runAction, runCli } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const TEXTS = [
  'a\n::set-output name=forged::1',
  'a\r  ::add-mask::forged',
  'a ##[warning]forged',
  'a\nforged=1\nforged<<EOF\n1\nEOF',
  '\x1b[2J\x1b]0;forged\x07\x9b2J\b\u202e',
  '</td></tr></table>\n\n# forged\n<img src=x> <!-- [forged](https://example.test) | **b** `c`',
  '%0A::error::forged &lt;b&gt;',
]

const OUR_TAGS = [
  'h3',
  'div',
  'table',
  'tr',
  'th',
  'td',
  'b',
  'i',
  'br',
  'p',
  'pre',
  'details',
  'summary',
  'sub',
]
const OUR_OUTPUTS = [
  'result',
  'reason',
  'timed-out',
  'attempts',
  'elapsed-ms',
  'failed',
  'report',
  'properties',
]
// eslint-disable-next-line no-control-regex -- these are what must not appear
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]/

function expectInert(run, ownOutputs = []) {
  expect(run.commands.filter(({ command }) => command === 'error')).toHaveLength(1)
  expect(
    run.commands.filter(({ command, message }) => command !== 'error' && !message.startsWith('advice: ')),
  ).toEqual([])
  expect(run.log).not.toContain('##[')
  expect(run.log + run.summary + run.reason + run.outputs.report).not.toMatch(CONTROL)
  expect(Object.keys(run.outputs).sort()).toEqual([...OUR_OUTPUTS, ...ownOutputs].sort())
  expect(run.reason).not.toContain('\n')
  const html = new MarkdownIt({ html: true, linkify: true }).render(run.summary)
  expect(
    [...html.matchAll(/<([a-z!][\w-]*)/gi)].map(([, tag]) => tag).filter((tag) => !OUR_TAGS.includes(tag)),
  ).toEqual([])
  expect(html.match(/<\/table>/g)?.length ?? 0).toBeLessThanOrEqual(1)
}

describe.concurrent.each(TEXTS)('the text %j stays text', (text) => {
  it('as a title, a variable, a file and a response', async () => {
    const server = await listen(http.createServer((_, response) => response.end(text)))
    const condition = `
      title: github.event.pull_request.title == 'x' or false
      advice?: contains(github.event.pull_request.title, 'absent')
      variable: env.TEXT == 'x'
      file: read('text') == 'x'
      body: read(url('${server.url}')) == 'x'
      name: exists(github.event.pull_request.title)
      said: <echo>\${github.event.pull_request.title}</echo><fail message="\${github.event.pull_request.title}"/>
      mistake: github.event.pull_request.title`
    const options = {
      cwd: scratch({ text }),
      event: { pull_request: { title: text } },
      env: { TEXT: `${text}!` },
    }
    const run = await runAction({ condition, wait: '300ms' }, options)
    await server.close()
    expect(run.log).toContain('forged')
    expectInert(run, ['passed', 'title', 'advice', 'variable', 'file', 'body', 'name', 'said', 'mistake'])
  })

  it('as a broken source, an input and a path', async () => {
    for (const inputs of [
      { condition: `${text} )` },
      { condition: 'true', wait: text },
      { file: text },
      { condition: '<and/>', target: text },
    ]) {
      expectInert(await runAction(inputs))
    }
  })

  it('as the name and the value of an output', async () => {
    const condition =
      '<condition property="${env.TEXT}&#10;"><and/></condition><condition property="p" value="${env.TEXT}"><and/></condition>'
    const run = await runAction(condition, { env: { TEXT: text } })
    expect(Object.keys(run.outputs).sort()).toEqual([...OUR_OUTPUTS, 'p'].sort())
    expect(JSON.parse(run.outputs.properties)).toEqual({ [`${text}\n`]: 'true', p: text })
    expect(run.commands.map(({ command }) => command)).toEqual(['warning'])
  })

  it('on the command line', async () => {
    for (const flags of [[], ['--json']]) {
      const { log } = await runCli([...flags, "read('text') == 'x'"], { cwd: scratch({ text }) })
      expect(log).toContain('forged')
      expect(log).not.toMatch(/^\s*::|##\[/m)
      expect(log).not.toMatch(CONTROL)
    }
  })
})

describe.concurrent('secrets', () => {
  it('keeps env.* out of the outputs, and shows it in the log and the summary, where the runner masks', async () => {
    const condition = `
      direct: env.STAGE == 'x'
      joined: contains("a\${env.STAGE}b", 'x')
      copied: <property environment="e"/><property name="p" value="\${e.REGION}"/><equals arg1="\${p}" arg2="x"/>
      part: json(string(env.CONFIG)).host == 'x'
      short: env.PIN == 'x'
      mistake: env.STAGE > 1`
    const run = await runAction(condition, {
      env: { STAGE: 'pre-production', REGION: 'northern-1', CONFIG: '{"host":"inner.example"}', PIN: 'q7' },
    })
    for (const value of ['pre-production', 'northern-1', 'inner.example', 'q7']) {
      expect(run.log).toContain(value)
      expect(run.summary).toContain(value)
      expect(JSON.stringify(run.outputs)).not.toContain(value)
    }
  })

  it('shows a token nowhere', async () => {
    const inputs = {
      condition: "a: env.NPM_TOKEN == 'x'\nb: read('f') == 'x'\nc: <echo>${env.NPM_TOKEN}</echo><and/>",
      token: 'ghs_theInputToken',
    }
    const run = await runAction(inputs, {
      env: { NPM_TOKEN: 'npm_theVariable' },
      cwd: scratch({ f: 'ghs_theInputToken' }),
    })
    expect(run.result).toBe('false')
    expect(run.everything).not.toMatch(/theInputToken|theVariable/)
  })

  it.each([
    ['long', `start${'0123456789'.repeat(700)}`],
    ['spaced', `start ${'word '.repeat(900)}end`],
    ['quoted', 'start"it\'s\\<b>&amp;end'],
    ['marked', 'start##[x]_*end'],
  ])('shows a %s value whole or not at all', async (_, secret) => {
    const condition = `
      a: env.VALUE == 'x'
      b: given == 'x' or false
      c: <fail message="\${given}"/>
      d: <fail message="\${env.VALUE}"/>`
    const run = await runAction({ condition, properties: `given=${secret}` }, { env: { VALUE: secret } })
    expect(run.result).toBe('false')
    expect(run.everything.replaceAll(secret, '')).not.toContain('start')
  })

  it('never cuts a value in the excerpt of a long line', async () => {
    const secret = `start ${'x '.repeat(60)}end`
    const run = await runAction(`'${secret}' == '' and ${'true and '.repeat(3)}oops() and '${secret}' == ''`)
    expect(run.log).toContain('oops()')
    expect(run.everything.replaceAll(secret, '')).not.toMatch(/start|x x/)
  })

  it.each(['hunter2', 'hun%40ter2', 'hun@t/e#r2', 'hun ter2'])(
    'hides the password %s of a URL, in mistakes too',
    async (password) => {
      const url = `http://me:${password}@127.0.0.1:1/`
      for (const condition of [
        `http('${url}') and oops()`,
        `'${url}' == ''`,
        `<http url="${url}" oops=""/>`,
        `json(url('${url}')).a == 1`,
        `false and http('${url}')`,
      ]) {
        const run = await runAction(condition)
        expect(run.everything).toContain('127.0.0.1')
        expect(run.everything).not.toMatch(/hun|r2/)
      }
    },
  )
})
