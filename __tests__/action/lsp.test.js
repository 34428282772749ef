// The built language server, as an editor starts it.
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterEach, describe, expect, it } from 'vitest'
import { workflowWith } from '../support/editor.js'
import { startServer } from '../support/lsp-client.js'
import { ROOT, runAction, runCli } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const CI = '.github/workflows/ci.yml'
const uriOf = (...names) => pathToFileURL(path.join(...names)).href
const codes = (diagnostics) => diagnostics.map(({ code }) => code)

let server
afterEach(() => server?.child.kill())

describe('antgate lsp', () => {
  it.each([[[]], [['--stdio']], [['--stdio', `--clientProcessId=${process.pid}`]]])(
    'starts with %j, and ends with 0 after shutdown',
    async (args) => {
      server = await startServer(args)
      expect(server.initialized.serverInfo.name).toBe('antgate')
      expect(await server.stop()).toBe(0)
      expect(server.logged).toEqual([])
    },
  )

  it('ends when the editor goes away', async () => {
    server = await startServer()
    server.child.stdin.end()
    expect(await server.exited).toBe(1)
  })

  it('refuses other flags, and gives way to a property of its name', async () => {
    expect(await runCli(['lsp', '--json'])).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('lsp takes nothing but --stdio'),
    })
    expect((await runCli(['lsp', '--help'])).stdout).toContain('antgate lsp')
    expect((await runCli(['-D', 'lsp=false', 'lsp'])).status).toBe(1)
  })

  it('gives the problems of antgate check, at the same places', async () => {
    const samples = path.join(ROOT, '__tests__/workflows')
    const names = fs.readdirSync(samples).filter((name) => name.endsWith('.yml'))
    const files = Object.fromEntries(
      names.map((name) => [`.github/workflows/${name}`, fs.readFileSync(path.join(samples, name), 'utf8')]),
    )
    files['checks.gate'] = "a: exits('x')\r\nb: runner.os == 'linux'\r\n"
    const cwd = scratch(files)
    const { problems } = JSON.parse((await runCli(['check', '--json'], { cwd })).stdout)
    server = await startServer()
    const published = []
    for (const file of Object.keys(files).sort())
      for (const { range, severity, code, message } of await server.set(uriOf(cwd, file), files[file]))
        published.push({
          file,
          line: range.start.line + 1,
          column: range.start.character + 1,
          end: { line: range.end.line + 1, column: range.end.character + 1 },
          severity: { 1: 'error', 2: 'warning' }[severity],
          code,
          message,
        })
    expect(problems.length).toBeGreaterThan(20)
    expect(problems).toMatchObject(published)
  })

  it('follows edits, answers each request, and clears a closed document', async () => {
    server = await startServer()
    const uri = uriOf(scratch({ '.github/': '' }), CI)
    const at = (character, line = 11) => ({ line, character: 12 + character })
    const [problem] = await server.set(uri, workflowWith("v = semver('1.0.0')\nok: v.mjor == 1"))
    const [fix] = await server.ask('codeAction', uri, { range: problem.range, context: { diagnostics: [] } })
    expect(fix.edit.changes[uri]).toEqual([{ range: { start: at(6), end: at(10) }, newText: 'major' }])
    expect(await server.insert(uri, at(7), 'a')).toEqual([])
    const items = await server.ask('completion', uri, { position: at(6) })
    expect(items.map(({ label }) => label)).toContain('minor')
    expect((await server.ask('definition', uri, { position: at(4) })).range.start).toEqual(at(0, 10))
    expect((await server.ask('hover', uri, { position: at(5, 10) })).contents.value).toContain('semver(')
    expect((await server.ask('signatureHelp', uri, { position: at(12, 10) })).activeParameter).toBe(0)
    expect(await server.ask('completion', uri, { position: { line: 3, character: 14 } })).toBeNull()

    expect(await server.insert(uri, at(7), 'x')).toHaveLength(1)
    const cleared = server.next(uri)
    await server.connection.sendNotification('textDocument/didClose', { textDocument: { uri } })
    expect(await cleared).toEqual([])
  })

  it('checks a gate file again when its workflow changes, saved or not', async () => {
    const naming = (name) =>
      workflowWith('x').replace(/condition: [^]*/, `file: a.gate\n        env: { ${name}: x }\n`)
    const root = scratch({ [CI]: naming('TARGET'), 'a.gate': '' })
    const uri = uriOf(root, 'a.gate')
    server = await startServer()
    expect(codes(await server.set(uri, "env.TARGTE == 'a'"))).toEqual(['unset-variable'])

    const afterSave = server.next(uri)
    writeFiles(root, { [CI]: naming('TARGTE') })
    await server.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [] })
    expect(await afterSave).toEqual([])

    const afterEdit = server.next(uri)
    await server.set(uriOf(root, CI), naming('TARGET'))
    expect(codes(await afterEdit)).toEqual(['unset-variable'])
  })

  it('runs no program and loads no plugin', async () => {
    const root = scratch({ '.github/': '' })
    const touch = `require('fs').writeFileSync(${JSON.stringify(path.join(root, 'ran'))}, '')`
    writeFiles(root, { 'plugin.cjs': touch })
    const run = `node ${path.join(root, 'plugin.cjs')}`
    const after = `          plugins: plugin.cjs\n          start: ${run}\n`
    const condition = `out = command('node', '${path.join(root, 'plugin.cjs')}')\nok: own() and out.length`
    const uri = uriOf(root, CI)
    server = await startServer()
    await server.set(uri, workflowWith(condition, { after }))
    const position = { line: 11, character: 28 }
    expect((await server.ask('hover', uri, { position })).contents.value).toContain('out = command')
    expect(await server.stop()).toBe(0)
    expect(fs.existsSync(path.join(root, 'ran'))).toBe(false)
  })

  it('is not loaded by a run of the action', async () => {
    const cwd = scratch({
      'list.cjs':
        "process.on('exit', () => require('fs').writeFileSync('loaded', Object.keys(require.cache).join('\\n')))",
    })
    const env = { NODE_OPTIONS: '--require ./list.cjs' }
    expect((await runAction({ condition: "ok: exists('list.cjs')" }, { cwd, env })).result).toBe('true')
    const isServer = (file) => fs.readFileSync(file, 'utf8').includes('textDocument/')
    const loaded = fs.readFileSync(path.join(cwd, 'loaded'), 'utf8').split('\n')
    const bundle = path.join(ROOT, 'dist/bundle')
    expect(loaded).toContain(path.join(bundle, 'index.js'))
    expect(loaded.filter(isServer)).toEqual([])
    expect(fs.readdirSync(bundle).some((name) => isServer(path.join(bundle, name)))).toBe(true)
  })

  it('outlives odd documents and messages', async () => {
    const root = scratch({ '.github/': '' })
    server = await startServer()
    const texts = [
      '',
      '\0\ue000\ud800',
      '('.repeat(50_000),
      '<a '.repeat(50_000),
      '"${'.repeat(20_000),
      'a.'.repeat(50_000),
    ]
    for (const text of texts)
      for (const [name, content] of [
        ['a.gate', text],
        [CI, workflowWith(text)],
        [CI, `uses: ${text}`],
      ]) {
        await server.set(uriOf(root, name), content)
        for (const method of ['completion', 'hover', 'signatureHelp', 'definition'])
          await server.ask(method, uriOf(root, name), {
            position: { line: name === CI ? 10 : 0, character: 2 ** 30 },
          })
      }
    expect(server.logged).toEqual([])

    expect(await server.set('git:/repository/a.gate?old', 'exits()')).toEqual([])
    expect(await server.set('file://elsewhere/a%2Fb.gate', 'exits()')).toEqual([])
    expect(await server.ask('hover', uriOf(root, 'never-opened.gate'), {})).toBeNull()
    server.child.stdin.write('Content-Length: 3\r\n\r\n{{{')
    await server.connection.sendNotification('textDocument/didChange', { textDocument: null })
    await expect(server.connection.sendRequest('no/such')).rejects.toThrow(/Unhandled method/)
    expect(codes(await server.set('untitled:Untitled-1', "exits('a')", 'antgate'))).toEqual([
      'unknown-function',
    ])
    expect(await server.stop()).toBe(0)
  })
})
