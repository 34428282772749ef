import { condition } from '../../engine/declaring/definition.js'
import { checksumAttributes, checksumSlots } from './checksum/input.js'

export const checksum = condition({
  name: 'checksum',
  summary:
    'Files match their checksum files (from Ant, `sha256sum` or `certutil`), or the digest in `property`.',
  example: "checksum('dist/app.tgz', 'SHA-256', fileext='.sha256')",
  attributes: checksumAttributes,
  positional: ['file', 'algorithm'],
  children: checksumSlots,
  async evaluate(input, context) {
    const { verifyChecksums } = await import('./checksum/run.js')
    return verifyChecksums(input, context)
  },
})
