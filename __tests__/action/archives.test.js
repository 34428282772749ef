import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { runAction, startAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const MAKE = `
  zip -q -0 app.zip a.txt package/package.json
  zip -q -P password locked.zip a.txt
  sed 's/hello/jello/' app.zip > altered.zip
  tar cf app.tar a.txt noise package
  head -c 5000 app.tar > cut.tar
  for pair in gzip:gz bzip2:bz2 xz:xz; do
    tool=\${pair%:*} end=\${pair#*:}
    $tool -1 -k app.tar a.txt noise
    cat noise.$end a.txt.$end > joined.$end
    head -c -6 noise.$end > cut.$end
    : > empty.$end
  done
  head -c 5000000 /dev/zero | bzip2 > zeros.bz2
  cat a.txt.bz2 $(yes zeros.bz2 | head -n 10000) > bomb.bz2
  xz --check=sha256 -c a.txt > sha.xz
  cat noise a.txt > joined`

describeWith(['zip', 'tar', 'gzip', 'bzip2', 'xz'], 'archives', () => {
  const cwd = scratch({
    'a.txt': 'hello\n',
    'package/package.json': '{"version": "1.4.0"}',
    noise: randomBytes(1_500_000),
  })
  beforeAll(() => void execFileSync('bash', ['-ec', MAKE], { cwd, env: { ...process.env, LC_ALL: 'C' } }))

  const forCompression = (name, end) => {
    const open = (file) => `${name}resource(file('${file}.${end}'))`
    return [
      [`json(tarentry(${open('app.tar')}, name='package/package.json')).version == '1.4.0'`, 'true'],
      [`resourcesmatch(${open('joined')}, file('joined'))`, 'true'],
      [`resourcesmatch(${open('noise')}, tarentry(${open('app.tar')}, name='noise'))`, 'true'],
      [
        `not resourcecontains(${open('cut')}, 'no such text')`,
        'error',
        `cut.${end} is not ${name} data, or is damaged`,
      ],
      [`read(${open('empty')}) == ''`, 'error', 'damaged'],
    ]
  }

  it.each([
    ...forCompression('gzip', 'gz'),
    ...forCompression('bzip2', 'bz2'),
    // It would decompress to 50 GB, so only reading block by block can finish.
    ["resourcecontains(bzip2resource(file('bomb.bz2')), 'hello')", 'true'],
    ...forCompression('xz', 'xz'),
    ["count(zipfileset('app.zip', '**/*.json')) == 0", 'false', 'package/package.json in app.zip'],
    ["count(archives(zips(file('app.zip')), tars(file('app.tar')))) == 5", 'true'],
    ["read(zipentry('app.zip', 'a.txt')) == 'hello'", 'true'],
    ["read(zipentry('app.zip', 'b.txt')) == ''", 'error', 'app.zip has no entry b.txt'],
    ["read(zipentry('altered.zip', 'a.txt')) == 'jello'", 'error', 'its CRC does not match'],
    ["read(zipentry('locked.zip', 'a.txt')) == 'hello'", 'error', 'a.txt in locked.zip is encrypted'],
    ["not resourceexists(zipentry('a.txt', 'x'))", 'error', 'a.txt is not a zip archive'],
    ["not resourceexists(tarentry('cut.tar', 'x'))", 'error', 'cut.tar is not a tar archive, or is damaged'],
    ["read(xzresource(file('sha.xz'))) == 'hello'", 'error', 'with a SHA-256 check'],
    ["count(tarfileset('a.txt')) == 1", 'error', 'a.txt is not a tar archive'],
    ["count(tarfileset('app.tar.gz')) == 3", 'error', 'nest it in gzipresource'],
    ["count(tarfileset(gzipresource(file('a.txt')))) == 0", 'error', 'a.txt is not gzip data'],
  ])('%s is %s', async (condition, result, reason = '') => {
    const step = await runAction(condition, { cwd })
    expect(step).toMatchObject({ result, reason: expect.stringContaining(reason) })
  })

  it('warns that selectors do not apply to an archive', async () => {
    const step = await runAction("count(zipfileset('app.zip', filename('a.txt'))) == 2", { cwd })
    expect(step).toMatchObject({
      result: 'true',
      warnings: [{ message: expect.stringContaining('use restrict') }],
    })
  })

  it('waits for an archive that is half written', async () => {
    const whole = fs.readFileSync(path.join(cwd, 'app.zip'))
    const folder = scratch({ 'app.zip': whole.subarray(0, 50) })
    const step = startAction({ condition: "count(zipfileset('app.zip')) == 2", wait: '50s' }, { cwd: folder })
    await step.logged(/is damaged/)
    fs.appendFileSync(path.join(folder, 'app.zip'), whole.subarray(50))
    expect((await step.done).result).toBe('true')
  })
})
