// Draws docs/check.svg from what the built `antgate check` prints for a sample workflow.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const root = path.join(import.meta.dirname, '..')
const WORKFLOW = `on:
  push:
    tags: ['v*']
permissions: { contents: read }
jobs:
  release:
    runs-on: ubuntu-latest
    steps:
    - uses: actions/checkout@v5
    - uses: OWNER/antgate@v1
      with:
        condition: |
          version = versionOf('package.json')
          notes: changelog(version, 'CHANGLOG.md')
          tagged: github.ref != 'main'
          ci: workflow('ci.yml')
`
const [CHARACTER, LINE, MARGIN] = [7.3, 18, 16]

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-picture-'))
fs.mkdirSync(path.join(cwd, '.github/workflows'), { recursive: true })
fs.writeFileSync(path.join(cwd, '.github/workflows/cd.yml'), WORKFLOW)
for (const name of ['package.json', 'CHANGELOG.md']) fs.writeFileSync(path.join(cwd, name), '')
const { stdout } = spawnSync(process.execPath, [path.join(root, 'dist/cli.js'), 'check'], {
  cwd,
  encoding: 'utf8',
})
fs.rmSync(cwd, { recursive: true })

const lines = ['$ antgate check', ...stdout.trimEnd().split('\n')]
const [width, height] = [
  Math.ceil(Math.max(...lines.map(({ length }) => length)) * CHARACTER),
  lines.length * LINE,
].map((size) => size + 2 * MARGIN)
const rows = lines.map((line, index) => {
  const text = line
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replace(/(?<=: )warning/, '<tspan fill="#e3b341">$&</tspan>')
  return `<text x="${MARGIN}" y="${MARGIN + index * LINE + 13}" xml:space="preserve">${text}</text>`
})
fs.writeFileSync(
  path.join(root, 'docs/check.svg'),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="monospace" font-size="12" fill="#e6edf3">
<rect width="100%" height="100%" rx="6" fill="#0d1117"/>
${rows.join('\n')}
</svg>
`,
)
