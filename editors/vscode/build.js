// npm run vsix -- [FILE]
// Packages the extension with the committed dist/ as its server, by default as antgate-VERSION.vsix.
import ncc from '@vercel/ncc'
import fs from 'node:fs'
import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import { ZipFile } from 'yazl'
import { requireCurrentDist } from '../../scripts/build-inputs.js'
import { GRAMMARS } from './grammars.js'

const root = path.join(import.meta.dirname, '..', '..')
const read = (name) => fs.readFileSync(path.join(root, name))
const { version } = JSON.parse(read('package.json'))
const manifest = { ...JSON.parse(read('editors/vscode/manifest.json')), version }

async function bundleClient() {
  const { code, assets } = await ncc(path.join(import.meta.dirname, 'client.ts'), {
    esm: false,
    cache: false,
    quiet: true,
    transpileOnly: true,
    target: 'es2022',
    externals: ['vscode'],
    license: 'licenses.txt',
  })
  return { 'client.js': code, 'licenses.txt': assets['licenses.txt'].source }
}

function listServerFiles() {
  const names = fs
    .readdirSync(path.join(root, 'dist'), { recursive: true })
    .map((name) => `dist/${name.replaceAll(path.sep, '/')}`)
    .filter((name) => !name.startsWith('dist/types/') && fs.statSync(path.join(root, name)).isFile())
  return Object.fromEntries(names.sort().map((name) => [name, read(name)]))
}

async function listExtensionFiles() {
  const grammarFiles = {}
  const grammars = GRAMMARS.map(({ grammar, ...registration }) => {
    const file = `grammars/${grammar.scopeName}.json`
    grammarFiles[file] = JSON.stringify(grammar)
    return { ...registration, scopeName: grammar.scopeName, path: `./${file}` }
  })
  return {
    'package.json': JSON.stringify({ ...manifest, contributes: { ...manifest.contributes, grammars } }),
    'README.md': read('editors/vscode/README.md'),
    'LICENSE.txt': read('LICENSE'),
    'language-configuration.json': read('editors/vscode/language-configuration.json'),
    ...grammarFiles,
    ...(await bundleClient()),
    ...listServerFiles(),
  }
}

/** A .vsix is a zip archive with these two files beside the folder `extension`. */
function describePackage(names) {
  const types = [...new Set(['.vsixmanifest', ...names.map((name) => path.extname(name))])].map(
    (extension) => `<Default Extension="${extension}" ContentType="application/octet-stream"/>`,
  )
  return {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join('')}</Types>`,
    'extension.vsixmanifest': `<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>`,
  }
}

async function build(out) {
  requireCurrentDist(root)
  const files = await listExtensionFiles()
  const zip = new ZipFile()
  for (const [name, text] of Object.entries(describePackage(Object.keys(files))))
    zip.addBuffer(Buffer.from(text), name)
  for (const [name, content] of Object.entries(files))
    zip.addBuffer(Buffer.from(content), `extension/${name}`)
  zip.end()
  await pipeline(zip.outputStream, fs.createWriteStream(out))
  console.log(out)
}

// Left uncaught, an error would be shown with a line of ncc's minified source.
await build(process.argv[2] ?? `antgate-${version}.vsix`).catch((error) => {
  console.error(error.message)
  process.exitCode = 1
})
