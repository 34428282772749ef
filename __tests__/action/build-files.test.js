import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { fileUrl } from '../../src/tasks/loading/makeurl.ts'
import { mapPrefix } from '../../src/tasks/loading/pathconvert.ts'
import { listen } from '../support/listen.js'
import { describeWith } from '../support/needs.js'
import { runAction, runCli, startAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const project = (body, attributes = '') => `<project ${attributes} xmlns:if="ant:if">\n${body}\n</project>`
const says = (name, attributes = '', word = name) =>
  `<target name="${name}" ${attributes}><echo>${word}</echo></target>`
const echoed = (log) => [...log.matchAll(/\[echo\] (.*)/g)].map(([, line]) => line).join(' ')
const CHECK = '<condition property="ran"><and/></condition>'

/** Each has the files beside build.xml, its body, and what the target `t` echoes; nothing where it is an error. */
const BUILDS = {
  'depends run once each, from left to right': {
    body: says('a') + says('b', 'depends="a"') + says('c', 'depends="a"') + says('t', 'depends="c, b"'),
    says: 'a c b t',
  },
  'if and unless are asked after the depends, which run either way': {
    body: `<target name="a"><property name="p" value="false"/></target>${says('b', 'depends="a" if="p"')}
      ${says('c', 'if="${p}"')}${says('d', 'unless="${p}"')}${says('e', 'if="${none}"')}${says('f', 'if="" unless=""')}
      ${says('t', 'depends="b,c,d,e,f" unless="p"')}`,
    says: 'b d f',
  },
  'top-level statements run first, wherever they stand': {
    body: `${says('t')}<echo>top</echo>`,
    says: 'top t',
  },
  'a target overrides an imported one, which keeps its prefixed name': {
    files: { 'sub/c.xml': project(says('a', '', 'theirs') + says('b', 'depends="a"'), 'name="c"') },
    body: `<import file="sub/c.xml"/>${says('a', '', 'ours')}${says('t', 'depends="b,c.a,c.b"')}`,
    says: 'ours b theirs b t',
  },
  'included targets depend on their own kind': {
    files: { 'c.xml': project(says('a', '', 'theirs') + says('b', 'depends="a"'), 'name="c"') },
    body: `<include file="c.xml" as="x" prefixSeparator="::"/>${says('a')}${says('t', 'depends="x::b"')}`,
    says: 'theirs b t',
  },
  'an included target has no plain name': {
    files: { 'c.xml': project(says('a'), 'name="c"') },
    body: `<include file="c.xml"/>${says('t', 'depends="a"')}`,
    error: /no target named a/,
  },
  'prefixes of includes add up, and an import passes on its as': {
    files: {
      'a.xml': project('<include file="b.xml"/>', 'name="a"'),
      'b.xml': project(says('x'), 'name="b"'),
      'c.xml': project('<import file="d.xml"/>', 'name="c"'),
      'd.xml': project(says('y'), 'name="d"'),
    },
    body: `<include file="a.xml"/><import file="c.xml" as="p"/>${says('t', 'depends="a.b.x,p.y"')}`,
    says: 'x y t',
  },
  'an import starts at its own file, is read once, and keeps the basedir': {
    files: {
      'sub/a.xml': project('<import file="b.xml"/><basename property="d" file="${basedir}"/>', 'basedir="x"'),
      'sub/b.xml': project('<echo>b</echo><import file="a.xml"/><import file="../build.xml"/>'),
    },
    attributes: 'basedir="sub"',
    body: `<import file="sub/a.xml"/><import file="sub/b.xml"/>${says('t', '', '${d}')}`,
    says: 'b sub',
  },
  'extension points gather their targets, across files': {
    files: {
      'c.xml': project(
        says('a') + '<extension-point name="e" depends="a"/>' + says('i', 'extensionOf="e"'),
        'name="c"',
      ),
    },
    body: `${says('b', 'extensionOf="e"')}<import file="c.xml"/>${says('t', 'depends="e"')}`,
    says: 'a b i t',
  },
  'the project tells of itself': {
    attributes: 'name="n" default="t"',
    body: `<basename property="f" file="\${ant.file.n}"/>${says('t', '', '${f},${ant.file.type},${ant.project.name},${ant.project.default-target},${ant.project.invoked-targets}')}`,
    says: 'build.xml,file,n,t,t',
  },
  'a local property ends with its target': {
    body: `<target name="a"><local name="p"/><property name="p" value="1"/></target>${says('t', 'depends="a"', '${p}')}`,
    says: '${p}',
  },
  'defaultexcludes changes the later file sets': {
    files: { 'd/.gitignore': '', 'd/a': '', 'd/b~': '' },
    body: `<defaultexcludes remove="**/.gitignore" add="a"/><pathconvert property="p"><fileset dir="d"/><flattenmapper/></pathconvert>
      <defaultexcludes default="true"/><pathconvert property="q"><fileset dir="d"/><flattenmapper/></pathconvert>${says('t', '', '${p} ${q}')}`,
    says: '.gitignore a',
  },
  'SOURCE_DATE_EPOCH sets the time, in UTC': {
    env: { SOURCE_DATE_EPOCH: '1600000000', TZ: 'Asia/Tokyo' },
    body: `<tstamp><format property="p" pattern="MMMM HH z"/></tstamp>${says('t', '', '${TODAY} ${TSTAMP} ${p}')}`,
    says: 'September 13 2020 1226 Sep 12 UTC',
  },
  'a day is added by the local calendar': {
    env: { TZ: 'Europe/Berlin' },
    body: `<property name="ant.tstamp.now.iso" value="2021-03-27T11:00:00Z"/>
      <tstamp><format property="p" pattern="d HH:mm" offset="1"/></tstamp>${says('t', '', '${p}')}`,
    says: '28 12:00',
  },
  'a circle of targets': {
    body: says('a', 'depends="t"') + says('t', 'depends="a"'),
    error: /circle: t → a → t/,
  },
  'an unknown name in the depends of another target': {
    body: says('a', 'depends="none"') + says('t'),
    error: /no target named none/,
  },
  'a missing extension point': { body: says('t', 'extensionOf="e"'), error: /no extension point/ },
  'a plain target is no extension point': {
    body: says('a') + says('t', 'extensionOf="a" onMissingExtensionPoint="ignore"'),
    error: /no extension point/,
  },
  'a misspelt attribute': { body: says('t', 'unles="p"'), error: /no attribute unles; did you mean unless/ },
  'an import in a target': {
    files: { 'c.xml': project('') },
    body: '<target name="t"><import file="c.xml"/></target>',
    error: /cannot stand in a target/,
  },
  'a missing import': { body: `<import file="c.xml"/>${says('t')}`, error: /c.xml does not exist/ },
}

const folderOf = ({ files, body, attributes }) =>
  scratch({ ...files, 'build.xml': project(CHECK + body, attributes) })

describe('a build file', () => {
  it.each(Object.entries(BUILDS))('%s', async (_, build) => {
    const inputs = { file: 'build.xml', target: 't' }
    const { result, reason, log } = await runAction(inputs, { cwd: folderOf(build), env: build.env })
    if (build.error) expect([result, reason]).toEqual(['error', expect.stringMatching(build.error)])
    else expect([result, echoed(log)], reason).toEqual(['true', build.says])
  })

  it('runs only its top level without a target, and sets outputs', async () => {
    const body = '<available property="has" file="build.xml"/><target name="t"><fail/></target>'
    const cwd = scratch({ 'sub/build.xml': project(body, 'default="t"') })
    const { result, outputs } = await runAction({ file: 'sub/build.xml' }, { cwd })
    expect([result, outputs.has]).toEqual(['true', 'true'])
  })

  it('makes no output of a local property', async () => {
    const { outputs } = await runAction(`<sequential><local name="ran"/>${CHECK}</sequential>`)
    expect([outputs.result, outputs.ran, outputs.properties]).toEqual(['true', undefined, '{}'])
  })

  it('refuses a file that includes itself', async () => {
    const cwd = scratch({ 'build.xml': project('<include file="build.xml" as="x"/>') })
    expect((await runAction({ file: 'build.xml' }, { cwd })).reason).toMatch(/build.xml includes itself/)
  })

  it('imports from a URL, and from there by relative names', async () => {
    const pages = { '/x/a.xml': project('<import file="b.xml"/>'), '/x/b.xml': project(CHECK) }
    const server = await listen(http.createServer((request, response) => response.end(pages[request.url])))
    const { outputs } = await runAction(`<import><url url="${server.url}/x/a.xml"/></import>`)
    await server.close()
    expect(outputs.ran).toBe('true')
  })

  it('waits for a file to load, and for its content', async () => {
    const cwd = scratch()
    const condition = `<loadfile property="state" srcFile="state"><filterchain><tailfilter lines="1"/><trim byline="no"/></filterchain></loadfile>
      <equals arg1="\${state}" arg2="up"/>`
    const step = startAction({ condition, wait: '50s', interval: '50ms' }, { cwd })
    await step.logged(/state does not exist/)
    writeFiles(cwd, { state: 'starting\nup\n' })
    expect((await step.done).result).toBe('true')
  })

  it('warns of a file that it may go without', async () => {
    const { result, warnings } = await runAction(
      '<loadfile property="p" srcFile="x" failonerror="no"/><and/>',
    )
    expect([result, warnings[0].message]).toEqual(['true', 'x does not exist, so p is not set'])
  })

  it('filters in an expression too', async () => {
    const filters = "filterchain(linecontainsregexp('^version'), replaceregex('.*=', ''), striplinebreaks())"
    const cwd = scratch({ 'a.properties': 'name=a\nversion=1.4\n' })
    const { result, reason } = await runAction(`read(concat(file('a.properties'), ${filters})) == '1.4'`, {
      cwd,
    })
    expect(result, reason).toBe('true')
  })

  it('stops filters that make a text grow without bounds', async () => {
    const tenfold = '<replacestring from="a" to="aaaaaaaaaa"/>'.repeat(12)
    const { reason } = await runAction(
      `<loadresource property="p"><string value="a"/><filterchain>${tenfold}</filterchain></loadresource><and/>`,
    )
    expect(reason).toMatch(/larger than the limit of 64 MiB/)
  })
})

describeWith(['ant'], 'Ant does the same with', () => {
  it.each(Object.entries(BUILDS))('%s', (_, build) => {
    const options = { cwd: folderOf(build), env: { ...process.env, ...build.env }, stdio: 'pipe' }
    const run = () => execFileSync('ant', ['-q', 't'], options).toString()
    if (build.error) expect(run).toThrow(/BUILD FAILED/)
    else expect(echoed(run())).toBe(build.says)
  })
})

describe('what antgate leaves out', () => {
  const body = `${CHECK}<filterset id="f"><filter token="a" value="b"/></filterset><classfileset id="c" dir="."/>
    <target name="skipped" if="none"><mkdir dir="out"/><ivy:retrieve xmlns:ivy="antlib:org.apache.ivy.ant"/></target>
    <target name="guarded" depends="skipped"><mkdir dir="out" if:set="none"/><isreference refid="f"/></target>
    <target name="mkdir"><mkdir dir="out"/></target>
    <target name="javac"><javac srcdir="\${open"><anything/></javac></target>
    <target name="antcall"><antcall target="guarded"/></target>
    <target name="used"><resourcecount refid="c" count="0"/></target>
    <target name="filter"><loadfile property="p" srcFile="build.xml"><filterchain><classconstants/></filterchain></loadfile></target>`
  const cwd = scratch({ 'build.xml': project(body) })

  it.each([undefined, 'guarded'])('is passed over where it does not run (target %s)', async (target = '') => {
    const { result, reason } = await runAction({ file: 'build.xml', target }, { cwd })
    expect(result, reason).toBe('true')
  })

  it.each([
    ['mkdir', 5, '<mkdir> would change files'],
    ['javac', 6, '<javac> would run a program'],
    ['antcall', 7, '<antcall> would start another build'],
    ['used', 2, '<classfileset> is a part of Ant that antgate does not implement'],
    ['filter', 9, '<classconstants> is a part of Ant that antgate does not implement'],
  ])('is refused by name and line in the target %s', async (target, line, message) => {
    const { result, errors } = await runAction({ file: 'build.xml', target }, { cwd })
    expect(result).toBe('error')
    expect(errors).toMatchObject([{ line: String(line), message: expect.stringContaining(message) }])
    expect(fs.existsSync(path.join(cwd, 'out'))).toBe(false)
  })

  it('is not offered by --help', async () => {
    expect((await runCli(['--help', 'ant'])).stdout).not.toMatch(/\b(mkdir|javac|filterset)\b/)
  })
})

describe('with the paths of Windows', () => {
  it.each([
    ['C:\\a b\\c', true, 'file:/C:/a%20b/c/'],
    ['\\\\host\\share\\f', false, 'file:////host/share/f'],
  ])('makeurl writes %s', (file, isFolder, url) => {
    expect(fileUrl(file, isFolder, 'win32')).toBe(url)
  })

  it('pathconvert maps a prefix in any letter case, with either slash', () => {
    const maps = [{ from: 'c:/work', to: '/w' }]
    expect(mapPrefix('C:\\Work\\a', maps, 'win32')).toBe('/w\\a')
    expect(mapPrefix('C:/Work/a', maps, 'linux')).toBe('C:/Work/a')
  })
})

const ANT_JAR = '/usr/share/ant/lib/ant.jar'

describeWith([ANT_JAR, 'jar'], "Ant's own tables", () => {
  it('list no task or type that is unknown here', async () => {
    const cwd = scratch()
    const tables = ['taskdefs', 'types'].map((name) => `org/apache/tools/ant/${name}/defaults.properties`)
    execFileSync('jar', ['xf', ANT_JAR, ...tables], { cwd })
    const names = tables.flatMap((table) =>
      fs.readFileSync(path.join(cwd, table), 'utf8').match(/^[\w-]+(?==)/gm),
    )
    const { evaluate } = await import('../../dist/library.mjs')
    const unknown = []
    for (const name of names) {
      const { reason } = await evaluate(`<${name}/>`, { workingDirectory: cwd, validate: true })
      if (reason.startsWith('unknown element')) unknown.push(name)
    }
    expect(names).toContain('javac')
    expect(unknown).toEqual([])
  })
})
