import fs from 'node:fs'
import path from 'node:path'
import { runToEnd } from './process.js'

const NAMES = 'subjectAltName=DNS:localhost,DNS:*.service.test,IP:127.0.0.1,IP:::1'
const NEW_KEY = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes']

/**
 * Writes NAME.pem and NAME.key for `ca` (valid for 60 days), for the self-signed `self`, and for those that
 * `ca` issues: `server` (30 days), `lasting` (90 days), `expired`, `elsewhere` (for another host name) and
 * `client`.
 */
export async function makeCertificates(folder) {
  const openssl = (...args) => runToEnd('openssl', args.flat(), { cwd: folder })
  const request = (name, ...more) =>
    openssl('req', NEW_KEY, '-subj', `/CN=test ${name}`, '-keyout', `${name}.key`, ...more)
  await request('ca', '-x509', '-days', '60', '-out', 'ca.pem')
  await request('self', '-x509', '-days', '30', '-addext', NAMES, '-out', 'self.pem')
  const issued = [
    ['server', 30, NAMES],
    ['lasting', 90, NAMES],
    ['expired', -1, NAMES],
    ['elsewhere', 30, 'subjectAltName=DNS:elsewhere.test'],
    ['client', 30, 'extendedKeyUsage=clientAuth'],
  ]
  for (const [name, days, extension] of issued) {
    await request(name, '-addext', extension, '-out', 'request.csr')
    const signer = ['-CA', 'ca.pem', '-CAkey', 'ca.key', '-copy_extensions', 'copy']
    await openssl('x509', '-req', '-in', 'request.csr', signer, '-days', String(days), '-out', `${name}.pem`)
  }
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8')
  return (name) => ({ cert: read(`${name}.pem`), key: read(`${name}.key`) })
}
