import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { beforeAll, expect, it, vi } from 'vitest'
import { describeWith, findProgram } from '../support/needs.js'
import { runAction, startAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

vi.setConfig({ testTimeout: 120_000, hookTimeout: 120_000 })

const jars = (...names) => names.map((name) => `/usr/share/java/${name}.jar`)
const BEANSHELL = jars('bsh', 'bsf', 'commons-logging')
const GROOVY = jars('groovy-all')

const LONGER = `import org.apache.tools.ant.*;
import org.apache.tools.ant.types.*;
public class Longer extends ProjectComponent implements org.apache.tools.ant.taskdefs.condition.Condition {
  private String text, than;
  private int count = -1;
  public void setText(String text) { this.text = text; }
  public void setThan(String than) { this.than = than; }
  public void setPathref(Reference path) { count = ((Path) path.getReferencedObject()).size(); }
  public void setHang(java.io.File mark) throws Exception {
    java.nio.file.Files.writeString(mark.toPath(), "" + ProcessHandle.current().pid());
    Thread.sleep(600000);
  }
  public boolean eval() {
    if (than == null) throw new BuildException("than is missing");
    getProject().setNewProperty("seen", "" + text);
    return (count < 0 ? text.length() : count) > Integer.parseInt(than);
  }
}`

/** A process that has been killed may linger as a zombie until it is reaped. */
function isRunning(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

describeWith(['ant', 'javac'], 'a compiled condition', () => {
  const DEFINE = '<typedef name="longer" classname="Longer" classpath="classes"/>'
  let cwd
  beforeAll(() => {
    cwd = scratch({
      'Longer.java': LONGER,
      'classes/org/example/antlib.xml': '<antlib><componentdef name="longer" classname="Longer"/></antlib>',
    })
    const core = path.join(fs.realpathSync(findProgram('ant')), '..', '..', 'lib', 'ant.jar')
    execFileSync(findProgram('javac'), ['-cp', core, '-d', 'classes', 'Longer.java'], { cwd })
  })

  it('gets values as data, gives its properties back, and leaves no file', async () => {
    const title = 'é "<&>" ${env.HOME} $$ $${x} \\u0041 \u0001\n=#'
    const TMPDIR = scratch()
    const condition = `${DEFINE}<property name="copy" value="\${github.event.title}"/>
      <longer text="\${copy}\${github.event.title}" than="3"/><equals arg1="\${seen}" arg2="\${copy}\${copy}"/>`
    const step = await runAction(condition, { cwd, event: { title }, env: { TMPDIR } })
    expect(step.result, step.log).toBe('true')
    expect(fs.readdirSync(TMPDIR)).toEqual([])
  })

  it('gets the references that it names', async () => {
    const condition = `${DEFINE}<path id="two" path="a:b"/><not><longer pathref="two" than="2"/></not>`
    const { result, reason } = await runAction(condition, { cwd })
    expect([result, reason]).toEqual([
      'true',
      expect.stringContaining('longer is false, says the installed Ant'),
    ])
  })

  it('is found through its antlib: namespace alone', async () => {
    const condition = '<not xmlns:e="antlib:org.example"><e:longer text="ab" than="5"/></not>'
    const step = await runAction(condition, { cwd, env: { CLASSPATH: path.join(cwd, 'classes') } })
    expect(step.result, step.log).toBe('true')
  })

  it("fails with Ant's message", async () => {
    const { result, reason } = await runAction(`${DEFINE}<not><longer/></not>`, { cwd })
    expect([result, reason]).toEqual([
      'error',
      expect.stringMatching(/Longer failed in Ant: than is missing$/),
    ])
  })

  it('needs Ant only where it is used', async () => {
    const env = { PATH: '/nonexistent', ANT_HOME: '', JAVA_HOME: '' }
    expect((await runAction(`${DEFINE}<typefound name="longer"/>`, { cwd, env })).result).toBe('true')
    expect((await runAction(`${DEFINE}<longer/>`, { cwd, env })).reason).toContain('install Ant and a JDK')
  })

  it('is killed, and its folder removed, when the step is cancelled', async () => {
    const [TMPDIR, mark] = [scratch(), path.join(cwd, 'pid')]
    const step = startAction(`${DEFINE}<longer hang="pid"/>`, { cwd, env: { TMPDIR } })
    await vi.waitUntil(() => fs.existsSync(mark) && fs.readFileSync(mark, 'utf8'), { timeout: 50_000 })
    step.child.kill('SIGINT')
    expect((await step.done).result).toBe('error')
    await vi.waitUntil(() => !isRunning(fs.readFileSync(mark, 'utf8')), { timeout: 20_000 })
    expect(fs.readdirSync(TMPDIR)).toEqual([])
  })

  it('is cut off at the deadline', async () => {
    const TMPDIR = scratch()
    const inputs = { condition: `${DEFINE}<longer hang="late-pid"/>`, wait: '2s' }
    const { result, outputs } = await runAction(inputs, { cwd, env: { TMPDIR } })
    expect([result, outputs['timed-out'], fs.readdirSync(TMPDIR)]).toEqual(['false', 'true', []])
  })
})

describeWith(['ant', ...BEANSHELL, ...GROOVY], 'other script languages', () => {
  it('runs BeanShell', async () => {
    const condition = `<scriptcondition language="beanshell" classpath="${BEANSHELL.join(':')}">
      self.setValue(project.getProperty("env.WORD").equals("a$$b") &amp;&amp; n.equals("5"));</scriptcondition>`
    const step = await runAction({ condition, properties: 'n=5' }, { env: { WORD: 'a$$b' } })
    expect(step.result, step.log).toBe('true')
  })

  it('runs Groovy from an expression, and logs what it prints', async () => {
    const step = await runAction(
      `scriptcondition('groovy', 'println "sum ${'$'}{1 + 2}"; 1 > 2', classpath='${GROOVY}')`,
    )
    expect(step.result, step.log).toBe('false')
    expect(step.log).toMatch(/sum 3/)
  })

  it('runs a scriptdef', async () => {
    const condition = `<scriptdef name="shout" language="groovy" classpath="${GROOVY}"><attribute name="it"/>
      project.setProperty('loud', attributes.get('it').toUpperCase())</scriptdef>
      <shout it="hi"/><equals arg1="\${loud}" arg2="HI"/>`
    const step = await runAction(condition)
    expect(step.result, step.log).toBe('true')
  })

  it('says what to do about a missing engine', async () => {
    expect((await runAction("scriptcondition('klingon', 'true')")).reason).toContain(
      'name its jars in classpath',
    )
  })
})
