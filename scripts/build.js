// Builds dist/: one ncc bundle with its lazy chunks, three small entry files, and the library's types.
import ncc from '@vercel/ncc'
import fs from 'node:fs'
import path from 'node:path'
import ts from 'typescript'
import { minifySync } from 'vite'

const root = path.join(import.meta.dirname, '..')
const out = path.resolve(process.argv[2] ?? path.join(root, 'dist'))
const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'))

function write(name, content, mode = 0o644) {
  const file = path.join(out, name)
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, content, { mode })
}

/** Without this mark, @actions/core brings its HTTP client into start-up, which doubles the time. */
function markFreeOfSideEffects(name) {
  const file = path.join(root, 'node_modules', name, 'package.json')
  const manifest = readJson(file)
  if (manifest.sideEffects !== false)
    fs.writeFileSync(file, JSON.stringify({ ...manifest, sideEffects: false }, null, 2))
}

async function bundle() {
  markFreeOfSideEffects('@actions/core')
  const { code, assets } = await ncc(path.join(root, 'src/bundle.ts'), {
    cache: false,
    quiet: true,
    transpileOnly: true,
    target: 'es2022',
    license: 'licenses.txt',
  })
  const kept = Object.entries(assets).filter(([name]) => name !== 'package.json' && !name.endsWith('.d.ts'))
  return [['index.js', code], ...kept.map(([name, { source }]) => [name, source])]
}

/** Start-up time goes with size, and ncc's own minifier leaves the lazy chunks as they are. */
function minify(name, text) {
  // V8 compiles a function in parentheses at once. An arrow it skims first, and parses again when it is called.
  const eager = text.replace(/^\/\*\*\*\/ \((\(.*\)) => \{$/gm, '/***/ (function$1 {')
  const { code, errors } = minifySync(name, eager, {
    module: true,
    compress: false,
    mangle: { keepNames: true },
  })
  if (errors.length > 0) throw new Error(`${name}: ${errors[0].message}`)
  // One character beyond ASCII would make V8 hold, and scan, the whole source at two bytes each.
  return code.replace(
    /(?<!\\)[\x80-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** The declarations that src/index.ts leads to, and no others. */
function declarations() {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const found = new Map()
  const visit = (name) => {
    if (found.has(name)) return
    const source = fs.readFileSync(path.join(root, 'src', `${name}.ts`), 'utf8')
    const { outputText } = ts.transpileDeclaration(source, {
      compilerOptions: { ...options, stripInternal: true },
    })
    found.set(name, outputText)
    for (const [, relative] of outputText.matchAll(/from '(\..*)\.js'/g))
      visit(path.posix.join(name, '..', relative))
  }
  visit('index')
  return found
}

// Left uncaught, an error would be shown with a line of ncc's minified source.
const files = await bundle().catch((error) => {
  console.error(error.message)
  process.exit(1)
})
const { version } = readJson(path.join(root, 'package.json'))
fs.rmSync(out, { recursive: true, force: true })
for (const [name, content] of files) {
  const text = content.toString().replaceAll('\r\n', '\n')
  write(`bundle/${name}`, name.endsWith('.js') ? minify(name, text) : text)
}
for (const [name, text] of declarations()) write(`types/${name}.d.ts`, text)
write('package.json', '{\n  "type": "module"\n}\n')
write('index.js', "import { runAction } from './bundle/index.js'\n\nawait runAction()\n")
write('library.js', "export { defineCondition, evaluate } from './bundle/index.js'\n")
write(
  'cli.js',
  `#!/usr/bin/env node\nimport { runCli } from './bundle/index.js'\n\nawait runCli('${version}')\n`,
  0o755,
)
