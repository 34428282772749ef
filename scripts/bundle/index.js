// npm run bundle -- [FOLDER]
// Builds dist/: one ncc bundle with its lazy chunks, four small entry files, and the library's types.
import ncc from '@vercel/ncc'
import fs from 'node:fs'
import path from 'node:path'
import { DIGEST_FILE, digestOfInputs } from '../build-inputs.js'
import { SCHEMA_FILES, writeEventFields } from '../event-fields.js'
import { declarations } from './declarations.js'
import { hoist } from './hoist.js'
import { brokenInternals } from './internals.js'
import { minify } from './minify.js'
import { licenceOf, manifestOf, packagesOf, unsupportedEngines } from './packages.js'

const root = path.join(import.meta.dirname, '..', '..')
const out = path.resolve(process.argv[2] ?? path.join(root, 'dist'))
// The same place in every checkout, since ncc numbers modules by their paths.
const staging = path.join(root, '.staging')
const { version, engines } = manifestOf(root)

function write(name, content, mode = 0o644) {
  const file = path.join(out, name)
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, content.replaceAll('\r\n', '\n'), { mode })
}

function refuse(problems) {
  if (problems.length > 0) throw new Error(problems.join('\n'))
}

async function bundle() {
  refuse(brokenInternals(root))
  const hoisted = await hoist(path.join(root, 'src/bundle.ts'), staging)
  // CommonJS, because starting Node 20's module loader takes a tenth of the whole step.
  const options = { esm: false, cache: false, quiet: true, target: 'es2022', license: 'licenses.txt' }
  const { code, assets, stats } = await ncc(path.join(staging, 'index.js'), options)
  const bundled = Array.from(stats.compilation.modules, ({ resource }) => resource ?? '')
  refuse(unsupportedEngines(packagesOf([...hoisted, ...bundled]), engines.node))
  const licences = packagesOf([...hoisted, ...SCHEMA_FILES])
    .map(licenceOf)
    .join('\n')
  const chunks = Object.entries(assets).filter(([name]) => name.endsWith('.js'))
  return [
    ['index.js', minify('index.js', code)],
    ...chunks.map(([name, { source }]) => [name, minify(name, source.toString())]),
    ['licenses.txt', `${licences}\n${assets['licenses.txt'].source}`],
  ]
}

writeEventFields()
// Taken first, so that a source that changes during the build leaves dist/ stale.
const digest = digestOfInputs(root)
fs.rmSync(staging, { recursive: true, force: true })
// Left uncaught, an error would be shown with a line of ncc's minified source.
const files = await bundle().catch((error) => console.error(error.message))
fs.rmSync(staging, { recursive: true, force: true })
if (!files) process.exit(1)

fs.rmSync(out, { recursive: true, force: true })
for (const [name, content] of files) write(`bundle/${name}`, content)
for (const [name, text] of declarations(root)) write(`types/${name}.d.ts`, text)
write(DIGEST_FILE, `${digest}\n`)
write('package.json', '{\n  "type": "commonjs"\n}\n')
write('types/package.json', '{\n  "type": "module"\n}\n')
write('index.js', "require('./bundle/index.js').runAction()\n")
write('post.js', "if (process.env.STATE_start) require('./bundle/index.js').runPost()\n")
write('cli.js', `#!/usr/bin/env node\nrequire('./bundle/index.js').runCli('${version}')\n`, 0o755)
write(
  'library.mjs',
  "import bundle from './bundle/index.js'\n\nexport const { check, defineCondition, evaluate } = bundle\n",
)
