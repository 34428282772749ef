import { describe, expect, it } from 'vitest'
import { isFamily } from '../../src/conditions/system/os.ts'
import { javaOs } from '../../src/java/machine.ts'
import { resolveFile, showPath, splitPathList } from '../../src/support/paths.ts'

describe("Java's names for the system", () => {
  it.each([
    ['linux', 'x64', '6.8.0-azure', '', { name: 'Linux', arch: 'amd64', version: '6.8.0-azure' }, ['unix']],
    ['linux', 'arm64', '6.8.0', '', { name: 'Linux', arch: 'aarch64' }, ['unix']],
    [
      'darwin',
      'arm64',
      '23.6.0',
      '',
      { name: 'Mac OS X', arch: 'aarch64', version: '14.7' },
      ['unix', 'mac'],
    ],
    ['darwin', 'x64', '23.6.0', '', { name: 'Mac OS X', arch: 'x86_64' }, ['unix', 'mac']],
    [
      'win32',
      'x64',
      '10.0.20348',
      'Windows Server 2022 Datacenter',
      { name: 'Windows Server 2022', arch: 'amd64', version: '10.0' },
      ['windows', 'winnt', 'dos'],
    ],
    [
      'win32',
      'arm64',
      '10.0.26100',
      'Windows 10 Pro',
      { name: 'Windows 11', arch: 'aarch64' },
      ['windows', 'winnt', 'dos'],
    ],
  ])('%s on %s', (platform, arch, release, product, expected, families) => {
    const system = javaOs({ platform, arch, release, product }, () => '14.7')
    expect({ ...system }).toMatchObject(expected)
    const all = ['unix', 'mac', 'windows', 'winnt', 'dos', 'win9x', 'os/2', 'z/os']
    expect(all.filter((family) => isFamily(family, system.name))).toEqual(families)
  })
})

describe('paths', () => {
  const windows = { platform: 'win32', basedir: 'D:\\a\\repo' }
  const linux = { platform: 'linux', basedir: '/repo' }

  it.each([
    [windows, 'src/main\\App.java', 'D:\\a\\repo\\src\\main\\App.java', 'src\\main\\App.java'],
    [windows, 'C:/tools/../bin', 'C:\\bin', 'C:\\bin'],
    [windows, '/temp', 'D:\\temp', 'D:\\temp'],
    [windows, '\\\\server\\share\\a', '\\\\server\\share\\a', '\\\\server\\share\\a'],
    [linux, 'src\\main/App.java', '/repo/src/main/App.java', 'src/main/App.java'],
    [linux, '..hidden', '/repo/..hidden', '..hidden'],
    [linux, '../other', '/other', '/other'],
  ])('%j resolves %s', (scope, name, absolute, shown) => {
    expect(resolveFile(scope, name)).toBe(absolute)
    expect(showPath(scope, absolute)).toBe(shown)
  })

  it.each([
    ['win32', 'C:\\jdk\\bin;d:/lib;lib:out', ['C:\\jdk\\bin', 'd:/lib', 'lib', 'out']],
    ['win32', 'a:b; C:\\Program Files;;', ['a', 'b', 'C:\\Program Files']],
    ['linux', 'C:/lib;a::b', ['C', '/lib', 'a', 'b']],
  ])('%s splits %s', (platform, list, parts) => {
    expect(splitPathList(list, platform)).toEqual(parts)
  })
})
