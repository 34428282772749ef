import path from 'node:path'
import { expect, it } from 'vitest'
import { scratch } from '../support/scratch.js'
import { describeOnWindows, windowsPath } from '../support/windows.js'
import { expectAll } from './checks.js'

const cwd = scratch({
  'src/main/App.java': 'class App {}',
  'src/main/Util.java': '',
  'src/test/AppTest.java': '',
  'src/.git/config': '',
  'my données/é.txt': 'é',
  'app/[id]/page.tsx': '',
  'empty/': '',
  'lib/common.xml': '<project><property name="imported" value="yes"/></project>',
})
const base = windowsPath(cwd)
const slashed = base.replaceAll('\\', '/')

describeOnWindows('files on Windows', ({ runAction, runCli }) => {
  const holds = (...sources) => expectAll(runAction, sources, { cwd })

  it('takes paths with either slash, a drive, and any letter case', () =>
    holds(
      String.raw`exists('src\main\App.java') and exists('src/main\App.java') and exists('.\src\..\src')`,
      `exists('${base}\\src\\main\\App.java') and exists('${slashed}/src/main/App.java')`,
      `exists('${slashed.slice(2)}/src')`,
      `exists('\\\\?\\${base}\\src\\main\\App.java') and exists('\\\\?\\${base}\\src\\*\\App.java')`,
      "exists('SRC/Main/app.JAVA')",
      "read('my données/é.txt') == 'é'",
      String.raw`<available file="src\main" type="dir"/>`,
      `<available file="App.java" filepath="${base}\\empty;${slashed}/src/main"/>`,
      `resourcecontains(url('file:///${slashed}/my%20donn%C3%A9es/%C3%A9.txt'), 'é')`,
      "hasfreespace('.', '1K')",
    ))

  it('finds nothing, and no error, at a path that cannot be there', () =>
    holds(
      "not exists('src/main/App.java/inner')",
      "not exists('src/main/App.java/')",
      "not exists('a<b>.txt') and not exists('a|b')",
      "not exists('B:/nothing') and not exists('B:/nothing/*.txt')",
    ))

  it('matches patterns with either slash, from any root', () =>
    holds(
      String.raw`exists('src\**\*.java') and exists('src/**/*.java') and not exists('src\*.java')`,
      `exists('${base}\\src\\**\\App?est.java') and exists('${slashed}/src/*/App.java')`,
      `exists('${slashed.slice(0, 3)}*')`,
      String.raw`exists('app/[id]/**') and exists('app\[id]\*.tsx')`,
      "exists('my données/*.txt') and not exists('empty/**')",
    ))

  it('knows braces, classes and groups, and lists paths with slashes', () =>
    holds(
      String.raw`exists('src/{main,none}/App.{kt,java}') and exists('src\main\*.{kt,java}')`,
      String.raw`exists('src\{main,none}\App.java') and exists('src\[lm]ain\@(App|None).java')`,
      `exists('${base}\\src\\{main,none}\\*.java') and not exists('${slashed}/src/{a,b}/*.java')`,
      `exists('{${slashed}/src,B:/none}/*/App.java')`,
      "join(glob('src/{main,test}/*.java', '!**/Util.*')) == 'src/main/App.java,src/test/AppTest.java'",
      String.raw`join(glob('src\**\*.java', '!src\main')) == 'src/test/AppTest.java'`,
      `join(glob('${base}\\src\\test\\*.{kt,java}')) == 'src/test/AppTest.java'`,
      `count(glob('${base}\\src\\*\\*.java', '!**/Util.*')) == 2`,
      "join(glob('{app,lib}/*/')) == 'app/[id]'",
      "count(glob('src/**/*.JAVA')) == 0",
      String.raw`all(glob('src\main\A*'), file => size(file) == 12)`,
      String.raw`resourcecontains('src\*\*.{kt,java}', 'class App')`,
    ))

  it('scans folders as Ant does', () =>
    holds(
      "count(fileset('src')) == 3 and count(fileset('src', defaultexcludes=false)) == 4",
      String.raw`count(fileset('src', includes='main\*.java', excludes='**\Util.*')) == 1`,
      "count(fileset('src', '**/app*.java')) == 0",
      "count(fileset('src', '**/app*.java', casesensitive=false)) == 2",
      `count(dirset('${base}\\src', '*')) == 2`,
      `<resourcecount count="1"><fileset dir="src"><filename name="main/App.*"/></fileset></resourcecount>`,
      `<resourcecount count="2"><restrict><fileset dir="src"/><name name="main/*" handledirsep="true"/></restrict></resourcecount>`,
      `<resourcecount count="3"><fileset dir="src"><depth min="1" max="1"/></fileset></resourcecount>`,
      `<resourcecount count="3"><union><fileset dir="src"/><fileset dir="${slashed}/src"/></union></resourcecount>`,
      `<resourcecount count="2"><path path="${base}\\src;${slashed}/lib"/></resourcecount>`,
    ))

  it("gives Ant's statements and properties their Windows forms", () =>
    holds(
      "os('windows') and os('winnt') and os('dos') and not os('unix') and os(arch='amd64')",
      '<equals arg1="${file.separator}${path.separator}${line.separator}" arg2="\\;&#13;&#10;"/>',
      `<equals arg1="\${basedir}" arg2="${base}"/>`,
      `<property name="at" location="src/main"/><equals arg1="\${at}" arg2="${base}\\src\\main"/>`,
      String.raw`<pathconvert property="names" pathsep=","><fileset dir="src/test"/><map from="${base}\" to=""/></pathconvert><equals arg1="${'${names}'}" arg2="src\test\AppTest.java"/>`,
      '<import file="lib\\common.xml"/><istrue value="${imported}"/>',
    ))

  it('shows paths with backslashes, but gives an annotation the slashes that GitHub wants', async () => {
    const folder = scratch({ 'ci/gates/a.txt': "\r\nexists('out/a.js')\r\n" })
    const run = await runAction({ file: 'gates\\a.txt', 'working-directory': '.\\ci' }, { cwd: folder })
    expect(run.reason).toContain('out\\a.js is not there')
    expect(run.errors).toMatchObject([{ file: 'ci/gates/a.txt', line: '2' }])
  })

  it('loads a plugin by a path with a drive', async () => {
    const folder = scratch({
      'my plugins/yes.mjs': "export default [{ name: 'agreed', evaluate: () => true }]",
    })
    const plugins = windowsPath(path.join(folder, 'my plugins/yes.mjs'))
    const run = await runAction({ condition: 'agreed()', plugins })
    expect(run.result, run.log).toBe('true')
  })

  it('gives the CLI its three statuses', async () => {
    const sources = ["exists('src\\main')", "exists('src\\none')", 'exists(']
    const runs = await Promise.all(sources.map((source) => runCli([source], { cwd })))
    expect(runs.map(({ status }) => status)).toEqual([0, 1, 2])
  })
})
