import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { codeOf, messageOf, NotYet } from '../../support/errors.js'

/** The error codes with which an OS or a file system refuses to create a symbolic link. */
const REFUSALS = ['EPERM', 'EACCES', 'ENOSYS', 'ENOTSUP', 'EISDIR']

export const canCreateSymlink = condition({
  name: 'canCreateSymlink',
  summary:
    'This process may create symbolic links. The test creates one in a temporary folder and removes it.',
  example: 'canCreateSymlink()',
  // This function is synchronous, so neither a deadline nor a signal can interrupt it and leave the folder behind.
  evaluate() {
    let folder: string | undefined
    try {
      folder = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-'))
      fs.symlinkSync('target', path.join(folder, 'link'), 'file')
      return verdict(true, `made a symbolic link in ${os.tmpdir()}`)
    } catch (error) {
      const code = codeOf(error) ?? messageOf(error)
      if (folder && REFUSALS.includes(code))
        return verdict(false, `was refused a symbolic link in ${os.tmpdir()} (${code})`)
      throw new NotYet(`cannot try a symbolic link in the temporary folder ${os.tmpdir()} (${code})`)
    } finally {
      if (folder) fs.rmSync(folder, { recursive: true, force: true })
    }
  },
})
