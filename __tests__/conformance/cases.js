import fs from 'node:fs'
import path from 'node:path'

const FOLDER = path.join(import.meta.dirname, 'cases')
const JAVA = ['javac', 'jar', 'java', 'ant']
const TOOLS_BY_MENTION = { zip: /\.zip|web\.jar/, bzip2: /\.bz2/, xz: /\.xz/, ping: /<isreachable/ }

export const caseFiles = () =>
  fs
    .readdirSync(FOLDER)
    .filter((name) => name.endsWith('.txt'))
    .map((name) => path.join(FOLDER, name))

/**
 * A case is a line with Ant's verdict and an XML snippet whose last element is the condition.
 * `[java]` between the two marks a case that needs a JDK or Ant, or a file that was made with them.
 */
export function readCases(file) {
  return fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      if (/^(#|\s*$)/.test(text)) return []
      const [, verdict, mark = '', xml] = /^(?:(true|false|error) +)?(\[java\] )?(<.*)$/.exec(text) ?? []
      if (!xml) throw new Error(`${file}:${index + 1} is neither a case nor a comment`)
      const tools = Object.keys(TOOLS_BY_MENTION).filter((name) => TOOLS_BY_MENTION[name].test(xml))
      return [{ file, line: index + 1, verdict, mark, xml, needs: [...tools, ...(mark ? JAVA : [])] }]
    })
}

export const needsJava = ({ needs }) => needs.includes('java')
export const toolsOf = (cases) => [...new Set(cases.flatMap(({ needs }) => needs))]
