import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { describe, it } from 'vitest'

const SYSTEM_FOLDERS = ['/usr/sbin', '/sbin']

/** The full path of an installed program, or undefined. An absolute name is checked as it is. */
export function findProgram(name, moreFolders = []) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), ...SYSTEM_FOLDERS, ...moreFolders]
  return folders.map((folder) => path.resolve(folder, name)).find((file) => fs.existsSync(file))
}

/** Skips a test and prints the reason. In CI the test fails instead, because nothing may be missing there. */
export function skipForLack(test, reason) {
  if (process.env.CI === 'true') throw new Error(reason)
  process.stderr.write(`Skipped "${test.task.fullTestName}": ${reason}\n`)
  test.skip(reason)
}

/** A suite that needs installed programs. */
export function describeWith(programs, title, body) {
  const missing = programs.filter((name) => !findProgram(name)).join(', ')
  if (!missing) return describe(title, body)
  return describe(title, () => {
    it(`needs ${missing}`, (test) =>
      skipForLack(test, `${missing} not installed (.ci/run installs what the tests need)`))
  })
}

/** A test that listens on ::1. */
export function itWithIpv6(title, body) {
  const addresses = Object.values(os.networkInterfaces()).flat()
  if (addresses.some(({ address }) => address === '::1')) return it(title, body)
  return it(title, (test) =>
    skipForLack(test, 'loopback has no ::1 (on Linux: sysctl net.ipv6.conf.lo.disable_ipv6=0)'),
  )
}
