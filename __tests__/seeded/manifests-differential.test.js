// versionOf() against the tools that read each manifest. It may refuse where it says so, but never give another version.
import { spawnSync } from 'node:child_process'
import path from 'node:path'
import { expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { describeWith } from '../support/needs.js'
import { SCALE, SEED, seeded } from '../support/oracle.js'
import { scratch } from '../support/scratch.js'
import { askMaven, askPython, MAVEN, pythonWith } from '../support/version-oracles.js'

async function versionOf(file) {
  const { result, reason, values } = await evaluate('v = versionOf(file)\nok: true', { properties: { file } })
  if (result === 'error') expect(reason).toContain('cannot be told')
  return values.v
}
const saved = (name, text) => path.join(scratch({ [name]: text }), name)

describeWith(MAVEN, 'Maven', () => {
  const { pick, chance, some } = seeded(SEED)
  const property = (name, value = '') =>
    `<property><name>${name}</name>${value && `<value>${value}</value>`}</property>`
  const CONDITIONS = [
    '',
    '',
    '',
    property('ci'),
    property('!ci'),
    property('ci', 'yes'),
    property('ci', '!yes'),
  ]
  const ON_MACHINE = ['<jdk>[9,)</jdk>', '<jdk>1.4</jdk>', `<os><family>unix</family></os>${property('ci')}`]
  let serial = 0
  const revision = (percent) =>
    chance(percent) ? `<properties><revision>1.${++serial}</revision></properties>` : ''
  const profile = (_, index) =>
    `<profile><id>p${index}</id><activation><activeByDefault>${chance(40)}</activeByDefault>${pick(chance(10) ? ON_MACHINE : CONDITIONS)}</activation>${revision(60)}</profile>`
  const pom = (inside) =>
    `<project><modelVersion>4.0.0</modelVersion>${inside}<profiles>${some(0, 3, profile).join('')}</profiles></project>`
  const TOP = '<groupId>g</groupId><artifactId>top</artifactId><version>${revision}</version>'

  it('gives the version of the effective model, whatever the profiles', async () => {
    const projects = some(100 * SCALE, 100 * SCALE, () => {
      const options = [pick(['', '', '-Dci', '-Dci=yes']), pick(['', '', '-Pp0', '-Pp1', '-P!p0'])].filter(
        Boolean,
      )
      const files = {
        'pom.xml': pom(`${TOP}<packaging>pom</packaging>${revision(100)}`),
        'a/pom.xml': pom(`<parent>${TOP}</parent><artifactId>a</artifactId>${revision(20)}`),
        '.mvn/maven.config': options.join('\n'),
      }
      const isKnown = !/<jdk>|<os>/.test(Object.values(files).join())
      return { file: path.join(scratch(files), pick(['pom.xml', 'a/pom.xml'])), options, isKnown, files }
    })
    const theirs = askMaven(projects.map(({ file, options }) => ['version', file, ...options]))
    for (const [index, { file, isKnown, files }] of projects.entries())
      expect(isKnown ? [theirs[index]] : [theirs[index], undefined], JSON.stringify(files)).toContain(
        await versionOf(file),
      )
  })
})

describeWith(['cmake', 'make'], 'CMake', () => {
  const PROJECT = 'project(App VERSION 1.4.0 LANGUAGES NONE)'
  function theirs(text) {
    const file = saved(
      'CMakeLists.txt',
      `cmake_minimum_required(VERSION 3.16)\n${text}\nmessage("<\${PROJECT_VERSION}>")`,
    )
    const { stderr } = spawnSync('cmake', ['-S', '.', '-B', 'build'], {
      cwd: path.dirname(file),
      encoding: 'utf8',
    })
    return [file, /^<(.*)>$/m.exec(stderr)?.[1]]
  }

  it.each([
    PROJECT,
    '# project(Old VERSION 0.1)\n#[=[\nproject(Old VERSION 0.2) ]]\n]=]\nPROJECT (\n  App # VERSION 0.3\n  DESCRIPTION "VERSION 0.4 (old) #"\n  VERSION "1.4.0.2"\n  LANGUAGES NONE)',
    `set(TEXT [[\nproject(Old VERSION 0.1)]])\n${PROJECT}\nif(PROJECT_VERSION AND (A OR B))\nendif()\nset(FULL \${PROJECT_VERSION}-dev)`,
    'set(MAJOR 1)\nset(V "${MAJOR}.4")\nproject(App VERSION ${V}.0 LANGUAGES NONE)\nset(V 2)',
  ])('reads %j', async (text) => {
    const [file, version] = theirs(text)
    expect([await versionOf(file), version]).toEqual([version, expect.stringMatching(/^1\.4\.0/)])
  })

  it.each([
    `${PROJECT}\nset(PROJECT_VERSION 2.0)`,
    `${PROJECT}\nstring(APPEND PROJECT_VERSION -dev)`,
    `if(WIN32)\n${PROJECT}\nelse()\nproject(App VERSION 2.0 LANGUAGES NONE)\nendif()`,
    'set(V 1.4.0)\nif(NOT RELEASE)\nset(V 2.0)\nendif()\nproject(App VERSION ${V} LANGUAGES NONE)',
    'set(V 1.4.0)\nstring(REPLACE 4 5 V ${V})\nproject(App VERSION ${V} LANGUAGES NONE)',
    'project(App LANGUAGES NONE)\nfind_package(Other 1.4.0 QUIET)',
  ])('refuses %j', async (text) => {
    const [file, version] = theirs(text)
    expect([await versionOf(file), version]).toEqual([undefined, expect.not.stringMatching(/^1\.4\.0$/)])
  })
})

describeWith(pythonWith('setuptools'), 'setuptools', () => {
  it('reads the same setup.cfg', async () => {
    const files = [
      '[metadata]\nname = app\nversion = 1.4.0\n',
      '[bumpversion]\nversion = 0.1\n\n[metadata]\n# version = 0.2\nversion: 1.4.0rc1\r\n[egg_info]\ntag_build =\ntag_date = 0',
      '[metadata]\ndescription = An app\n  version = 0.1\n\n  [other]\nversion =\n  ; ours\n  1.4\n',
      '[metadata]\n  name = app\n  version=2026.7\n',
    ].map((text) => saved('setup.cfg', text))
    const code =
      "from setuptools.config.setupcfg import read_configuration as read\ndef answer(file): return read(file)['metadata']['version'].strip()"
    expect(await Promise.all(files.map(versionOf))).toEqual(
      askPython(
        code,
        files.map((file) => [file]),
      ),
    )
  })

  it.each([
    'version = attr: app.v2.__version__',
    'version = file:VERSION3',
    'version = 1.%(minor)s',
    'version = "1.4"',
    'version = 1.4\nversion = 1.5',
    'version = 1.4\n[egg_info]\ntag_build = .dev',
    'name = app\n[tool:other]\nversion = 1.4',
  ])('refuses %j', async (text) =>
    expect(await versionOf(saved('setup.cfg', `[metadata]\n${text}`))).toBeUndefined(),
  )
})
