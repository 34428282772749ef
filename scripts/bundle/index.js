// npm run bundle -- [FOLDER]
// Builds dist/: one bundle with lazy chunks, four small entry files, the library's types, and a list of packages.
import ncc from '@vercel/ncc'
import fs from 'node:fs'
import path from 'node:path'
import { minifySync } from 'rolldown/utils'
import { DIGEST_FILE, digestOfInputs } from '../build-inputs.js'
import { SCHEMA_FILES, writeEventFields } from '../event-fields.js'
import { writeCatalogue } from './catalogue.js'
import { declarations } from './declarations.js'
import { listModules } from './list-modules.js'
import { mergeModules } from './merge-modules.js'
import { checkPackages, findPackages, formatLicences, formatSbom, readManifest } from './packages.js'

const root = path.join(import.meta.dirname, '..', '..')
const out = path.resolve(process.argv[2] ?? path.join(root, 'dist'))
// The folder is the same in every checkout, since ncc numbers modules by their relative paths.
const staging = path.join(root, '.staging')
const manifest = readManifest(root)

/** ncc's own `minify` option skips the lazy chunks. Minifying halves dist/, and saves 4 to 10 ms on a run. */
function minify(name, source) {
  // Some packages distinguish their errors by the names of classes and functions. No such package is in index.js.
  const keepNames = { class: true, function: name !== 'index.js' }
  // V8 stores and scans an ASCII script at one byte a character, not two, which saves about 3 ms.
  const codegen = { asciiOnly: name === 'index.js', removeWhitespace: true }
  const options = { module: false, compress: { keepNames }, mangle: { keepNames }, codegen }
  const { code, errors } = minifySync(name, source.toString(), options)
  if (errors.length > 0) throw new Error(`${name}: ${errors[0].message}`)
  return code
}

/** Returns the bundle's scripts by name, and the packages that are in them. */
async function bundle() {
  fs.rmSync(staging, { recursive: true, force: true })
  const merged = await mergeModules(path.join(root, 'src/bundle.ts'), staging)
  // CommonJS starts about 10 ms sooner than ES modules. The target affects only ncc's wrappers: with es5 they are
  // functions, which V8 parses once, and not arrows, which it parses twice. That saves about 2 ms.
  const options = { esm: false, target: 'es5', cache: false, quiet: true }
  const { code, assets, stats } = await ncc(path.join(staging, 'index.js'), options)
  fs.rmSync(staging, { recursive: true })

  const { files, unresolved } = listModules(stats.compilation)
  const packages = findPackages([...merged, ...files])
  const problems = [
    ...unresolved.map((name) => `ncc cannot find ${name}; if it is a file in a package, add the extension`),
    ...checkPackages(packages, manifest.engines.node),
  ]
  if (problems.length > 0) throw new Error(problems.join('\n'))
  const scripts = Object.entries({ ...assets, 'index.js': { source: code } })
    .filter(([name]) => name.endsWith('.js'))
    .map(([name, { source }]) => [name, minify(name, source)])
  return { scripts, packages }
}

function write(name, content, mode = 0o644) {
  const file = path.join(out, name)
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, content.replaceAll('\r\n', '\n'), { mode })
}

writeEventFields()
await writeCatalogue()
// The digest is taken first, so that dist/ counts as stale if a source changes during the build.
const digest = digestOfInputs(root)
const { scripts, packages } = await bundle().catch((error) => {
  // Node would show an uncaught error with a line of ncc's minified source.
  console.error(error.message)
  process.exit(1)
})

fs.rmSync(out, { recursive: true, force: true })
for (const [name, code] of scripts) write(`bundle/${name}`, code)
for (const [name, text] of declarations(root)) write(`types/${name}.d.ts`, text)
// The schemas hold no code, but the bundled table of event fields is derived from them.
write('bundle/licenses.txt', formatLicences([...packages, ...findPackages(SCHEMA_FILES)]))
write('sbom.cdx.json', formatSbom(manifest, packages))
write(DIGEST_FILE, `${digest}\n`)
write('package.json', '{\n  "type": "commonjs"\n}\n')
write('types/package.json', '{\n  "type": "module"\n}\n')
write('index.js', "require('./bundle/index.js').runAction()\n")
write('post.js', "if (process.env.STATE_start) require('./bundle/index.js').runPost()\n")
write('cli.js', `#!/usr/bin/env node\nrequire('./bundle/index.js').runCli('${manifest.version}')\n`, 0o755)
write(
  'library.mjs',
  "import bundle from './bundle/index.js'\n\nexport const { check, defineCondition, evaluate } = bundle\n",
)
