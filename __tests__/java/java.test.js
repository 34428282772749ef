import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { describeWith, findProgram } from '../support/needs.js'
import { runAction, startAction } from '../support/run.js'
import { scratch, writeFiles } from '../support/scratch.js'

const NOTHING_INSTALLED = { PATH: '/nonexistent', JAVA_HOME: '', ANT_HOME: '', CLASSPATH: '' }
const bare = (condition, { env, cwd } = {}) =>
  runAction(condition, { cwd, env: { ...NOTHING_INSTALLED, ...env } })

/** A folder with one program, a shell script that notes each of its starts. */
function standIn(name, script) {
  const folder = scratch({ [`bin/${name}`]: `#!/bin/sh\necho "$@" >> "$0.starts"\n${script}\n` })
  const program = path.join(folder, 'bin', name)
  fs.chmodSync(program, 0o755)
  const starts = () =>
    fs.existsSync(`${program}.starts`) ? fs.readFileSync(`${program}.starts`, 'utf8').trim().split('\n') : []
  return { folder, env: { PATH: path.dirname(program) }, starts }
}

describe('with no Java and no Ant', () => {
  it.each([
    ["javaversion('8')", 'false', 'no Java is installed (looked at JAVA_HOME and PATH)'],
    ["javaversion('1.8.0_20')", 'error', 'is not a version of numbers and dots'],
    ["antversion('1.10')", 'true', 'no Ant is installed, and antgate implements Ant 1.10.13'],
    ["not available(classname='java.sql.Date')", 'error', 'only a JDK can tell'],
    ["available(classname='org.example.Absent')", 'false', 'class org.example.Absent is not'],
    ["hasmethod('java.lang.String', 'length')", 'error', 'only a JDK can tell'],
    ['isset(java.version) or isset(java.vm.name) or isset(ant.home)', 'false', ''],
    ["contains(ant.version, 'version 1.10.13')", 'true', ''],
    ["typefound('fileset') and typefound('semver') and not typefound('equals')", 'true', ''],
    ["scriptcondition('groovy', 'true')", 'error', 'install Ant and a JDK'],
    [
      "scriptcondition('javascript', 'java.lang.Math.abs(1) == 1')",
      'error',
      'a script that uses java can run only in Ant',
    ],
    ["parsersupports('http://apache.org/xml/features/validation/schema')", 'false', 'off, wanted on'],
    ['<taskdef name="t" classname="org.apache.tools.ant.taskdefs.Mkdir"/><typefound name="t"/>', 'true', ''],
  ])('%s is %s', async (condition, result, reason) => {
    const step = await bare(condition)
    expect(step.result, step.log).toBe(result)
    expect(step.reason).toContain(reason)
  })
})

describe('finding the version', () => {
  it.each([
    ['21.0.2', '21', '65.0'],
    ['1.8.0_402', '1.8', '52.0'],
  ])('reads %s from the release file, and starts nothing', async (version, feature, classVersion) => {
    const java = standIn('java', 'exit 1')
    writeFiles(java.folder, { release: `IMPLEMENTOR="Acme"\r\nJAVA_VERSION="${version}"\r\n` })
    const condition = `javaversion(exactly='${feature}') and java.version == '${version}' and java.vendor == 'Acme'
      and ant.java.version == '${feature}' and java.class.version == '${classVersion}' and not isset(java.vm.args)`
    for (const env of [java.env, { JAVA_HOME: java.folder }])
      expect((await bare(condition, { env })).result).toBe('true')
    expect(java.starts()).toEqual([])
  })

  it('asks a java that has no release file', async () => {
    const java = standIn('java', 'echo \'openjdk version "11.0.9" 2020-10-20\' >&2')
    const { result, reason } = await bare("javaversion('17')", java)
    expect([result, java.starts()]).toEqual(['false', ['-version']])
    expect(reason).toMatch(/is 11 \(11\.0\.9 at .*\), wanted at least 17/)
  })

  it('does not take a broken java for a missing one', async () => {
    expect((await bare("not javaversion('17')", standIn('java', 'exit 1'))).result).toBe('error')
  })

  it('starts java once for all properties that need it', async () => {
    const settings =
      'java.vm.name = Acme VM\\n    java.library.path = /a\\n        /b\\n    java.vm.info = mixed'
    const java = standIn('java', `printf 'Property settings:\\n    ${settings}\\n' >&2`)
    const condition = "java.vm.name == 'Acme VM' and java.library.path == '/a:/b' and java.vm.info == 'mixed'"
    expect((await bare(condition, java)).result).toBe('true')
    expect(java.starts()).toHaveLength(1)
  })

  it('asks an ant that is only a shim, and makes an output of the version', async () => {
    const ant = standIn('ant', 'echo "Apache Ant(TM) version 1.9.16 compiled on July 10 2021"')
    expect((await bare('<antversion property="ant"/>', ant)).outputs.ant).toBe('1.9.16')
  })
})

describe('JavaScript', () => {
  const script = (source) => ({
    condition: `<scriptcondition language="javascript"><![CDATA[${source}]]></scriptcondition>`,
    properties: 'v=1.2.3-Beta',
  })

  it.each([
    'project.getProperty("v") === "1.2.3-Beta"',
    'v.length() == 10 && v.length == 10',
    'v.contains("Beta") && !v.isEmpty() && " ".isBlank()',
    String.raw`v.matches("[\\d.]+-\\p{Alpha}+") && !v.matches("\\d\\.\\d")`,
    String.raw`v.replaceAll("(\\d)\\.", "$1_") == "1_2_3-Beta" && v.replaceAll(".", "") == "123-Beta"`,
    String.raw`v.replaceFirst("\\d", "x") == "x.2.3-Beta"`,
    'v.replaceFirst("(.)".repeat(10), "$10") == "a" && v.replaceFirst("(.).*", "$10") == "10"',
    'v.compareTo("1.10") == 1 && "ab".hashCode() == 3105',
    'project.setProperty("v", "other"); project.getProperty("v") == v',
    'function load() { return true } function v() { return load() } v()',
    'let basedir = 1; const org = 2; basedir + org == 3',
  ])('%s holds', async (source) => {
    const step = await bare(script(source))
    expect(step.result, step.log).toBe('true')
  })

  it.concurrent.each([
    ['1;\nmissing()', 'the script failed in its line 2: ReferenceError: missing is not defined'],
    ['1;\n\nif (', 'the script failed in its line 3: SyntaxError'],
    ['throw null', 'the script failed'],
    ['self.value = "false"', 'must set self.value to true or false'],
    ['try { project.createTask("x") } catch (e) {} true', 'uses project.createTask can run only in Ant'],
    ['while (true) {}', 'stopped at the limit of 5s'],
    ['Promise.resolve().then(() => { while (true) {} }); true', 'stopped at the limit of 5s'],
  ])('%j is an error', async (source, reason) => {
    const step = await bare(script(source))
    expect(step.result, step.log).toBe('error')
    expect(step.reason).toContain(reason)
  })

  it('logs what it prints once, and is tried again while waiting', async () => {
    const cwd = scratch()
    const source = 'print("looking"); "a".length() == 1 && project.resolveFile("ready").exists()'
    const step = startAction({ ...script(source), wait: '60s' }, { cwd })
    await step.logged(/looking/)
    writeFiles(cwd, { ready: '' })
    const { result, log } = await step.done
    expect([result, log.match(/^.{0,12}looking$/gm).length]).toEqual(['true', 1])
  })
})

describeWith(['javac', 'jar', 'jlink'], 'class files', () => {
  let cwd
  beforeAll(() => {
    cwd = scratch({
      'Base.java': 'class Base { void old() {} }',
      'App.java':
        'public class App extends Base { public static final String VERSION = "1.4"; void run() {} }',
    })
    execFileSync(findProgram('javac'), ['-d', 'classes', 'Base.java', 'App.java'], { cwd })
    execFileSync(findProgram('jar'), ['cf', 'app.jar', '-C', 'classes', '.'], { cwd })
  })

  it.each([
    ["hasmethod('App', 'run', classpath='app.jar')", 'true', 'class App in app.jar declares the method run'],
    ["hasmethod('App', 'old', classpath('classes'))", 'false', 'Base, which it builds on, does'],
    ["hasmethod('Nope', 'run', classpath='app.jar')", 'error', 'class Nope is not in app.jar'],
    ["read(javaconstant('App.VERSION', classpath='app.jar')) == '1.4'", 'true', ''],
    [
      "read(javaresource('none.txt', classpath='app.jar')) == ''",
      'error',
      'resource none.txt is not in app.jar',
    ],
    ["issigned('app.jar')", 'false', 'app.jar has no signature file'],
  ])('need no JDK: %s is %s', async (condition, result, reason) => {
    const step = await bare(condition, { cwd })
    expect(step.result, step.log).toBe(result)
    expect(step.reason).toContain(reason)
  })

  it('counts CLASSPATH among the system classes', async () => {
    const condition =
      "available(classname='App') and not available(classname='App', ignoresystemclasses=true)"
    expect((await bare(condition, { cwd, env: { CLASSPATH: path.join(cwd, '*') } })).result).toBe('true')
  })

  it('refuses a class that is too new for the installed Java', async () => {
    const env = { JAVA_HOME: scratch({ release: 'JAVA_VERSION="1.6.0"' }) }
    const { reason } = await bare("available(classname='App', classpath='app.jar')", { cwd, env })
    expect(reason).toContain('but Java 6 is installed')
  })

  it('waits for a jar', async () => {
    const step = startAction(
      { condition: "hasmethod('App', 'run', classpath='late.jar')", wait: '60s' },
      { cwd },
    )
    await step.logged(/class App is not in late\.jar/)
    fs.copyFileSync(path.join(cwd, 'app.jar'), path.join(cwd, 'late.jar'))
    expect((await step.done).result).toBe('true')
  })

  it('reads a compressed runtime image, which has only some modules', { timeout: 120_000 }, async () => {
    const JAVA_HOME = path.join(cwd, 'runtime')
    execFileSync(findProgram('jlink'), ['--add-modules', 'java.base', '--compress=2', '--output', JAVA_HOME])
    const condition =
      "hasmethod('java.util.ArrayList', 'trimToSize') and not available(classname='java.sql.Date')"
    expect((await bare(condition, { env: { JAVA_HOME } })).result).toBe('true')
  })
})
