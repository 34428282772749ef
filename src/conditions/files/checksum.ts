import { condition } from '../../engine/declaring/definition.js'
import { checksumAttributes, checksumSlots } from './checksum/input.js'

export const checksum = condition({
  name: 'checksum',
  summary:
    'Files have the digests in their checksum files, as Ant, `sha256sum` or `certutil` write those, or the one given.',
  example: "checksum('dist/app.tgz', 'SHA-256', fileext='.sha256')",
  attributes: checksumAttributes,
  positional: ['file', 'algorithm'],
  children: checksumSlots,
  async evaluate(input, context) {
    const { verifyChecksums } = await import('./checksum/run.js')
    return verifyChecksums(input, context)
  },
})
