// The packaged extension in real VS Code, used with the keyboard and the mouse.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, expect, it, vi } from 'vitest'
import { PROGRAMS, startVscode } from '../support/editors/vscode.js'
import { describeWith } from '../support/needs.js'
import { ROOT } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

// VS Code starts slowly on a busy machine. The limits only catch a hang.
vi.setConfig({ testTimeout: 300_000, hookTimeout: 600_000 })

const workflow = (condition) => `on: pull_request
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: octo/antgate@v1
        with:
          condition: |
            ${condition}
`

describeWith([...PROGRAMS, 'unzip'], 'VS Code, in Restricted Mode', () => {
  let vscode, page, editor, workspace
  beforeAll(async () => {
    workspace = scratch({
      '.github/workflows/fix.yml': workflow("linux: runner.os == 'Linx'"),
      '.github/workflows/complete.yml': workflow('ready: not github.evnt'),
      '.github/workflows/paths.yml': workflow("notes: exists('CHANGLOG.md')"),
      'CHANGELOG.md': '',
      'release.gate': "version = trim('1')\ntag: version == runner.oss\n",
    })
    vscode = await startVscode({ home: scratch(), workspace })
    ;({ page, editor } = vscode)
    await page.locator('.statusbar', { hasText: 'Restricted Mode' }).waitFor()
  })
  afterAll(() => vscode?.stop())

  const squiggle = () => editor.locator('.squiggly-error, .squiggly-warning').first()
  const line = (hasText) => editor.locator('.view-line', { hasText })

  it('shows a problem, and applies its fix', async () => {
    await vscode.open('.github/workflows/fix.yml')
    await squiggle().waitFor()
    await page.keyboard.press('F8')
    expect(await editor.locator('.marker-widget .message').innerText()).toMatch(/Linx.*antgate/s)
    await page.keyboard.press('Escape')
    const fix = page.locator('.action-widget .monaco-list-row.focused', { hasText: 'Linux' })
    await vscode.openMenu(() => page.keyboard.press('Control+.'), fix)
    await page.keyboard.press('Enter')
    await line("runner.os == 'Linux'").waitFor()
    await squiggle().waitFor({ state: 'detached' })
  })

  it("completes a field of the workflow's event as you type", async () => {
    await vscode.open('.github/workflows/complete.yml')
    await squiggle().waitFor()
    await vscode.goTo(10, 35)
    for (const key of ['Backspace', 'Backspace']) await page.keyboard.press(key)
    await page.keyboard.insertText('ent.pull_request.draf')
    const field = editor.locator('.suggest-widget.visible .monaco-list-row.focused', { hasText: 'draft' })
    await vscode.openMenu(async () => {
      for (const key of ['Backspace', 'f']) await page.keyboard.press(key)
    }, field)
    await page.keyboard.press('Tab')
    await line(/not.github\.event\.pull_request\.draft$/).waitFor()
    await squiggle().waitFor({ state: 'detached' })
  })

  it('checks again when a file is created', async () => {
    await vscode.open('.github/workflows/paths.yml')
    await squiggle().waitFor()
    // VS Code gives no sign that its watcher is ready, so the file is created again until it is noticed.
    await vi.waitFor(
      async () => {
        fs.rmSync(path.join(workspace, 'CHANGLOG.md'), { force: true })
        await squiggle().waitFor()
        writeFiles(workspace, { 'CHANGLOG.md': '' })
        await squiggle().waitFor({ state: 'detached', timeout: 10_000 })
      },
      { timeout: 120_000 },
    )
  })

  it.each(['release.gate', '.github/workflows/fix.yml'])('colours %s', async (file) => {
    await vscode.open(file)
    const colourOf = (text) =>
      editor
        .locator('.view-line span span', { hasText: text })
        .last()
        .evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span).color)
    const colours = async () => new Set(await Promise.all([/tag|linux/, /runner/, /'/].map(colourOf))).size
    await expect.poll(colours, { timeout: 120_000 }).toBe(3)
  })

  it('checks a .gate file, and goes to the definition of a value', async () => {
    await vscode.open('release.gate')
    await squiggle().waitFor()
    await vscode.goTo(2, 8)
    await page.keyboard.press('F12')
    await page.locator('.statusbar', { hasText: 'Ln 1, Col 1' }).waitFor()
  })

  it("has the project's version, and the licences of the client and the server", () => {
    const read = (name) => execFileSync('unzip', ['-p', vscode.vsix, `extension/${name}`]).toString()
    const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'))
    expect(JSON.parse(read('package.json'))).toMatchObject({ version })
    expect(read('licenses.txt')).toMatch(/^vscode-languageclient\nMIT\n/m)
    expect(read('dist/bundle/licenses.txt')).toMatch(/^vscode-languageserver\b/m)
  })
})
