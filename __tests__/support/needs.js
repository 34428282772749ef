import fs from 'node:fs'
import path from 'node:path'
import { describe, it } from 'vitest'

const SYSTEM_FOLDERS = ['/usr/sbin', '/sbin']

/** The full path of an installed program, or undefined. An absolute name is checked as it is. */
export function findProgram(name, moreFolders = []) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), ...SYSTEM_FOLDERS, ...moreFolders]
  return folders.map((folder) => path.resolve(folder, name)).find((file) => fs.existsSync(file))
}

/** A suite that needs installed programs: skipped with the reason where one is missing, and failed in CI. */
export function describeWith(programs, title, body) {
  const missing = programs.filter((name) => !findProgram(name))
  if (missing.length === 0) return describe(title, body)
  const reason = `${missing.join(', ')} not installed (.ci/run installs what the tests need)`
  return describe(title, () => {
    it(`needs ${missing.join(', ')}`, (test) => {
      if (process.env.CI === 'true') throw new Error(reason)
      process.stderr.write(`Skipped "${title}": ${reason}\n`)
      test.skip(reason)
    })
  })
}
