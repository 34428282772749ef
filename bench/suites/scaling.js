import fs from 'node:fs'
import path from 'node:path'
import { CLI, formatUse, timeWithMemory } from '../measure.js'
import { runsOr } from '../options.js'

export const title = 'Many conditions'

const SOURCES = {
  'Operands of an expression': (n) => `${n ? ' and ' : ''}contains('value ${n}', '${n}')`,
  'XML statements': (n) =>
    `<condition property="p${n}"><equals arg1="\${os.name}${n}" arg2="\${os.name}${n}"/></condition>\n`,
  'Entries of a checklist': (n) => `check${n}: contains('value ${n}', '${n}')\n`,
}

export async function run(folder) {
  const runs = runsOr(3)
  const rows = []
  for (const [name, make] of Object.entries(SOURCES)) {
    const commands = [1000, 10_000].map((count) => {
      const file = path.join(folder, `source-${count}`)
      fs.writeFileSync(file, Array.from({ length: count }, (_, n) => make(n)).join(''))
      return [process.execPath, CLI, '--quiet', '--file', file]
    })
    rows.push([name, ...(await timeWithMemory(commands, folder, runs)).map(formatUse)])
  }
  return [`Time and peak memory of the CLI, over ${runs} runs.`, [['Source', '1,000', '10,000'], ...rows]]
}
