import fs from 'node:fs'
import path from 'node:path'
import { ant, CLI, formatMs, formatRatio, shell, timeInTurn } from '../measure.js'
import { runsOr } from '../options.js'

export const title = 'Scanning 100,000 files'

const [MODULES, PACKAGES, FILES] = [50, 40, 50]
const MATCHING = (MODULES * PACKAGES * FILES) / 2

function makeTree(root) {
  for (let module = 0; module < MODULES; module++) {
    for (let inner = 0; inner < PACKAGES; inner++) {
      const folder = path.join(root, `module${module}`, 'src', `package${inner}`)
      fs.mkdirSync(folder, { recursive: true })
      for (let file = 0; file < FILES; file++)
        fs.writeFileSync(path.join(folder, `File${file}.${file % 2 ? 'java' : 'txt'}`), '')
    }
  }
}

export async function run(folder) {
  makeTree(path.join(folder, 'tree'))
  const xml = `<resourcecount count="${MATCHING}"><fileset dir="tree" includes="**/*.java"/></resourcecount>`
  const antgate = (source) => [[process.execPath, CLI, source], { cwd: folder }]
  const runs = runsOr(5)
  const COUNTING = 'antgate, counting `**/*.java`'
  const times = await timeInTurn(
    {
      [COUNTING]: antgate(xml),
      'Ant, the same XML': ant(xml, folder),
      '`find -name`, the same count': shell(`[ $(find tree -name '*.java' | wc -l) = ${MATCHING} ]`, {
        cwd: folder,
      }),
      '`exists()`, with a hit': antgate("exists('tree/**/*.java')"),
      '`exists()`, with none': antgate("not exists('tree/**/*.kt')"),
    },
    runs,
  )
  return [
    `Over ${runs} runs.`,
    [
      ['What', 'Time', 'Relative to antgate'],
      ...Object.entries(times).map(([name, ms]) => [name, formatMs(ms), formatRatio(ms / times[COUNTING])]),
    ],
  ]
}
