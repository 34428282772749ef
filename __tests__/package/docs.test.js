import { execFile } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'
import MarkdownIt from 'markdown-it'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { evaluate } from '../../dist/library.mjs'
import { gitRepository } from '../support/github/git.js'
import { ROOT, runCli, startNode } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'
import { workflowErrors } from '../support/workflows.js'

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8')
const inDocs = fs
  .readdirSync(path.join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
const pages = ['README.md', ...inDocs.map((name) => `docs/${name}`)].map((name) => ({
  name,
  tokens: new MarkdownIt({ html: true }).parse(read(name), {}),
}))
const fences = pages.flatMap(({ name, tokens }) =>
  tokens
    .filter(({ type }) => type === 'fence')
    .map(({ info, content, map }) => ({ place: `${name}:${map[0] + 1}`, info, content })),
)
const action = parse(read('action.yml'))
const { scripts } = JSON.parse(read('package.json'))

/** A project that has antgate installed, and the files that the examples name in their first line. */
const project = scratch({ 'package.json': '{"type":"module"}', 'node_modules/': '' })
fs.symlinkSync(ROOT, path.join(project, 'node_modules/antgate'))
for (const { content } of fences) {
  const [, file] = /^\/\/ (\S+\.mjs)\n/.exec(content) ?? []
  if (file) writeFiles(project, { [file]: content })
}

/** Where the examples that call `antgate` run: an app at version 1.4.0, with the workflows that they name. */
const app = gitRepository()
for (const { content } of fences) {
  const [, file] = /^# (\.github\/workflows\/\S+)\n/.exec(content) ?? []
  if (file) writeFiles(app.cwd, { [file]: content })
}
app.commit({ 'package.json': '{"name":"app","version":"1.4.0"}' })
app.git('checkout', '-b', 'topic')
app.commit({ 'docs/usage.md': '' })
const CLI = path.join(ROOT, 'dist/cli.js')
const inApp = (command) =>
  shell(`antgate() { GITHUB_TOKEN= GH_TOKEN= node '${CLI}' "$@"; }; cd '${app.cwd}'; ${command}`)

async function expectValid(source, options) {
  const { result, reason, warnings } = await evaluate(source, {
    workingDirectory: project,
    validate: true,
    ...options,
  })
  expect(result, reason).toBe('true')
  expect(warnings).toEqual([])
}

async function checkWorkflow(content) {
  const example = parse(content)
  const steps = Array.isArray(example)
    ? example
    : Object.values(example.jobs).flatMap((job) => job.steps ?? [])
  const wrapped = JSON.stringify({ on: 'push', jobs: { example: { 'runs-on': 'ubuntu-latest', steps } } })
  expect(workflowErrors(Array.isArray(example) ? wrapped : content)).toEqual([])
  // Steps by themselves may follow any others, on any event.
  const fragment = `on: workflow_call\njobs:\n  example:\n    runs-on: ubuntu-latest\n    steps:\n${`- uses: OWNER/earlier@v1\n${content}`.replace(/^/gm, '      ')}`
  const cwd = scratch({ '.github/workflows/example.yml': Array.isArray(example) ? fragment : content })
  expect(JSON.parse((await runCli(['check', '--json'], { cwd })).stdout).problems).toEqual([])
  const ours = steps.filter(({ uses }) => uses === 'OWNER/antgate@v1')
  expect(ours.length).toBeGreaterThan(0)
  for (const { with: inputs } of ours) {
    expect(Object.keys(action.inputs)).toEqual(expect.arrayContaining(Object.keys(inputs)))
    const { condition = 'true', wait, interval, plugins, properties } = inputs
    expect(condition).not.toContain('${{')
    await expectValid(condition, {
      wait,
      interval,
      stableFor: inputs['stable-for'],
      properties,
      plugins: plugins ? [plugins] : [],
    })
  }
}

const shell = (command) => promisify(execFile)('sh', ['-c', `${command} 2>&1`], { cwd: ROOT })

const CHECKS = {
  yaml: checkWorkflow,
  xml: (content) => expectValid(content),
  antgate: (content) => expectValid(content),
  'antgate holds': (content) => expectValid(content, { validate: false }),

  /** Each `$ command` prints exactly what follows it. */
  async console(content) {
    for (const example of content.split(/^\$ /m).slice(1)) {
      const [command, ...output] = example.split('\n')
      const run = command.startsWith('antgate ') ? inApp : shell
      expect((await run(command).catch((error) => error)).stdout).toBe(output.join('\n'))
    }
  },

  /** Commands of the CLI are checked without waiting for their services; npm's scripts must exist. */
  async sh(content) {
    for (const line of content
      .replaceAll('\\\n', '')
      .trim()
      .split('\n')
      .filter((each) => !/^(#|$)/.test(each))) {
      const cli = /^(?:node dist\/cli\.js|antgate) (.*)/.exec(line)
      if (cli) expect((await shell(`node dist/cli.js --validate ${cli[1]}`)).stdout).toContain('is valid')
      else {
        const named = [...line.matchAll(/npm (?:run )?([\w-]+)/g)].map(([, name]) => name)
        expect(named, line).not.toEqual([])
        expect([...Object.keys(scripts), 'ci']).toEqual(expect.arrayContaining(named))
      }
    }
  },

  async js(content) {
    const printed = [...content.matchAll(/^\/\/ prints: (.*\n)/gm)].map(([, line]) => line).join('')
    expect(await startNode(['--input-type=module', '-e', content], { cwd: project }).done).toMatchObject({
      status: 0,
      log: printed,
    })
  },

  /** It compiles where the page says to put it. */
  ts(content) {
    const file = path.join(ROOT, 'src/conditions/text/example.ts')
    const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, ROOT)
    const host = ts.createCompilerHost(options)
    host.readFile = (name) => (path.resolve(name) === file ? content : ts.sys.readFile(name))
    const program = ts.createProgram([file], options, host)
    expect(
      ts.getPreEmitDiagnostics(program, program.getSourceFile(file)).map(({ messageText }) => messageText),
    ).toEqual([])
  },
}

describe('the examples in the docs', () => {
  // `text` is for what is no example: a synopsis, or a picture of a log. The problems have a test of their own.
  // `lua` is run by editors/neovim.test.js.
  it.each(fences.filter(({ info }) => !['text', 'lua'].includes(info) && !info.endsWith(' problem')))(
    '$place ($info)',
    ({ info, content }) => {
      expect(Object.keys(CHECKS)).toContain(info)
      return CHECKS[info](content)
    },
  )
})

function anchorsOf({ tokens }) {
  const seen = new Map()
  return tokens.flatMap(({ type }, index) => {
    if (type !== 'heading_open') return []
    const slug = tokens[index + 1].content
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')
    seen.set(slug, (seen.get(slug) ?? -1) + 1)
    return seen.get(slug) ? `${slug}-${seen.get(slug)}` : slug
  })
}

describe('the pages', () => {
  it.each(pages)('$name links only to what exists', ({ name, tokens }) => {
    const targets = tokens
      .flatMap(({ children }) => children ?? [])
      .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    const broken = targets.filter((target) => {
      if (/^https:/.test(target)) return false
      const [file, anchor] = target.split('#')
      const linked = file ? path.posix.join(name, '..', file) : name
      return (
        !fs.existsSync(path.join(ROOT, linked)) ||
        (anchor && !anchorsOf(pages.find((page) => page.name === linked)).includes(anchor))
      )
    })
    expect(broken).toEqual([])
  })

  it('describe every input and output', () => {
    for (const name of Object.keys({ ...action.inputs, ...action.outputs }))
      expect(read('docs/action.md')).toMatch(new RegExp(`^\\| \`${name}\` +\\|`, 'm'))
  })
})
