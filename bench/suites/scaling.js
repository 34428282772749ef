import fs from 'node:fs'
import path from 'node:path'
import { CLI, start, timeInTurn } from '../measure.js'

export const title = 'Many conditions'

const SOURCES = {
  'operands of an expression': (n) => `${n ? ' and ' : ''}contains('value ${n}', '${n}')`,
  'XML statements': (n) =>
    `<condition property="p${n}"><equals arg1="\${os.name}${n}" arg2="\${os.name}${n}"/></condition>\n`,
  'entries of a checklist': (n) => `check${n}: contains('value ${n}', '${n}')\n`,
}

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))"

export async function run(folder) {
  const rows = []
  for (const [name, make] of Object.entries(SOURCES)) {
    for (const count of [1000, 10_000]) {
      const file = path.join(folder, 'source')
      fs.writeFileSync(file, Array.from({ length: count }, (_, n) => make(n)).join(''))
      const args = [CLI, '--quiet', '--file', file]
      const { ms } = await timeInTurn({ ms: [[process.execPath, ...args]] }, 5)
      const measured = start([process.execPath, '--import', REPORT_MEMORY, ...args])
      await measured.done
      rows.push([
        `${count.toLocaleString('en')} ${name}`,
        `${ms.toFixed(0)} ms`,
        `${(Number(measured.output()) / 1000).toFixed(0)} MB`,
      ])
    }
  }
  return rows
}
