import { execFile } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'

const RHINO = '/usr/share/java/js.jar'

/** Where the last top-level element of a snippet starts. */
function startOfCondition(xml) {
  let [depth, start] = [0, 0]
  for (const { 0: tag, index } of xml.matchAll(
    /<!\[CDATA\[.*?\]\]>|<!--.*?-->|<(?:"[^"]*"|'[^']*'|[^'">])*>/g,
  )) {
    if (tag.startsWith('<!')) continue
    if (depth === 0) start = index
    if (tag.startsWith('</')) depth--
    else if (!tag.endsWith('/>')) depth++
  }
  return start
}

/** Apache Ant's verdict on each snippet, from one JVM, and what it logged. */
export async function askAnt(snippets, { folder, workspace, env, properties }) {
  const builds = snippets.map((xml, index) => {
    const file = path.join(folder, `case-${index}.xml`)
    const start = startOfCondition(xml)
    const condition = `<condition property="the.verdict" else="false">${xml.slice(start)}</condition>`
    const record = `<echo file="${file}.verdict" message="\${the.verdict}"/>`
    fs.writeFileSync(
      file,
      `<project basedir="${workspace}">${xml.slice(0, start)}${condition}${record}</project>`,
    )
    return file
  })
  const all = path.join(folder, 'all.xml')
  fs.writeFileSync(
    all,
    `<project>${builds.map((file) => `<subant failonerror="false"><file file="${file}"/></subant>`).join('\n')}</project>`,
  )
  const defines = Object.entries(properties).map(([name, value]) => `-D${name}=${value}`)
  const options = { cwd: workspace, env, maxBuffer: 2 ** 28 }
  const { stdout, stderr } = await promisify(execFile)(
    'ant',
    ['-q', '-lib', RHINO, '-f', all, ...defines],
    options,
  )
  const verdictOf = (file) =>
    fs.existsSync(`${file}.verdict`) ? fs.readFileSync(`${file}.verdict`, 'utf8') : 'error'
  return { verdicts: builds.map(verdictOf), log: stdout + stderr }
}
