// Draws docs/editor.png: the packaged extension in real VS Code. It needs what `bash .ci/run install` installs.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { startVscode } from '../__tests__/support/editors/vscode.js'

const FILE = '.github/workflows/release.yml'
const WORKFLOW = `on: push
jobs:
  release:
    runs-on: ubuntu-latest
    steps:
    - uses: actions/checkout@v5

    - uses: OWNER/antgate@v1
      with:
        condition: |
          version = versionOf('package.json')
          notes: changelog(version) else "Describe \${version}."
          branch: github.ref == 'main'
          docs: changed('docs/**')
`
const [MARGIN, SCROLLBAR] = [10, 14]

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-picture-'))
const [home, workspace] = ['home', 'app'].map((name) => path.join(folder, name))
fs.mkdirSync(path.dirname(path.join(workspace, FILE)), { recursive: true })
fs.writeFileSync(path.join(workspace, FILE), WORKFLOW)
fs.writeFileSync(path.join(workspace, 'package.json'), '{}')

const { page, editor, open, goTo, stop } = await startVscode({
  home,
  workspace,
  settings: {
    'editor.lineNumbers': 'off',
    'editor.folding': false,
    'editor.glyphMargin': false,
    'editor.scrollbar.vertical': 'hidden',
    'editor.hideCursorInOverviewRuler': true,
    'editor.guides.indentation': false,
    'editor.renderLineHighlight': 'none',
    'editor.occurrencesHighlight': 'off',
    'editor.lightbulb.enabled': 'off',
    'editor.cursorBlinking': 'solid',
    'editor.overviewRulerBorder': false,
  },
  view: { viewport: { width: 1180, height: 720 }, deviceScaleFactor: 2 },
})
try {
  await open(FILE)
  await editor.locator('.squiggly-warning').waitFor()
  await editor.locator('.view-line span span', { hasText: /^changelog$/ }).waitFor()
  await page.keyboard.press('F8')
  await editor.locator('.marker-widget').waitFor()
  await goTo(14, '          docs: ch'.length + 1)
  await page.keyboard.press('Control+Space')
  const suggestions = editor.locator('.suggest-widget.visible', { hasText: 'changelog' })
  await suggestions.waitFor()

  const { x, width } = await editor.boundingBox()
  const y = (await editor.locator('.view-line', { hasText: 'OWNER' }).boundingBox()).y - MARGIN
  const list = await suggestions.boundingBox()
  await page.screenshot({
    path: path.join(import.meta.dirname, '../docs/editor.png'),
    clip: { x, y, width: width - SCROLLBAR, height: list.y + list.height + MARGIN - y },
  })
} finally {
  await stop()
  fs.rmSync(folder, { recursive: true })
}
