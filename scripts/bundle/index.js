// npm run bundle -- [FOLDER]
// Builds dist/: one ncc bundle with its lazy chunks, three small entry files, and the library's types.
import ncc from '@vercel/ncc'
import fs from 'node:fs'
import path from 'node:path'
import { declarations } from './declarations.js'
import { hoist } from './hoist.js'
import { minify } from './minify.js'

const root = path.join(import.meta.dirname, '..', '..')
const out = path.resolve(process.argv[2] ?? path.join(root, 'dist'))
// The same place in every checkout, since ncc numbers modules by their paths.
const staging = path.join(root, '.staging')
const AS_MODULES = '{\n  "type": "module"\n}\n'

function write(name, content, mode = 0o644) {
  const file = path.join(out, name)
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, content.replaceAll('\r\n', '\n'), { mode })
}

async function bundle() {
  const licences = await hoist(path.join(root, 'src/bundle.ts'), staging)
  const options = { cache: false, quiet: true, target: 'es2022', license: 'licenses.txt' }
  const { code, assets } = await ncc(path.join(staging, 'index.js'), options)
  const chunks = Object.entries(assets).filter(([name]) => name.endsWith('.js'))
  return [
    ['index.js', minify('index.js', code)],
    ...chunks.map(([name, { source }]) => [name, minify(name, source.toString())]),
    ['licenses.txt', `${licences}\n${assets['licenses.txt'].source}`],
  ]
}

fs.rmSync(staging, { recursive: true, force: true })
// Left uncaught, an error would be shown with a line of ncc's minified source.
const files = await bundle().catch((error) => console.error(error.message))
fs.rmSync(staging, { recursive: true, force: true })
if (!files) process.exit(1)

const { version } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'))
fs.rmSync(out, { recursive: true, force: true })
for (const [name, content] of files) write(`bundle/${name}`, content)
for (const [name, text] of declarations(root)) write(`types/${name}.d.ts`, text)
write('package.json', AS_MODULES)
write('index.js', "import { runAction } from './bundle/index.js'\n\nawait runAction()\n")
write('library.js', "export { defineCondition, evaluate } from './bundle/index.js'\n")
write(
  'cli.js',
  `#!/usr/bin/env node\nimport { runCli } from './bundle/index.js'\n\nawait runCli('${version}')\n`,
  0o755,
)
