// Tells whether dist/ was built from the sources as they are now.
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'

/** The file in dist/ that holds the digest. */
export const DIGEST_FILE = 'inputs.sha256'

/**
 * The same in every checkout, whatever its path, line ends and times. The lockfile is left out, since `npm install`
 * may rewrite it; CI rebuilds dist/, which shows a changed package.
 */
export function digestOfInputs(root) {
  const read = (name) => fs.readFileSync(path.join(root, name), 'utf8').replaceAll('\r\n', '\n')
  const code = ['src', 'scripts/bundle']
    .flatMap((folder) =>
      fs.readdirSync(path.join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => /\/[^./][^/]*\.([cm]?[jt]s|json)$/.test(name))
  const files = [...code, 'tsconfig.json'].sort().map((name) => [name, read(name)])
  const { version } = JSON.parse(read('package.json'))
  return createHash('sha256')
    .update(JSON.stringify([version, files]))
    .digest('hex')
}

export function requireCurrentDist(root) {
  const file = path.join(root, 'dist', DIGEST_FILE)
  if (fs.existsSync(file) && fs.readFileSync(file, 'utf8').trim() === digestOfInputs(root)) return
  throw new Error(
    'dist/ was not built from the sources as they are now. Run `npm run bundle`; `npm run test:quick` needs no bundle.',
  )
}
