import fs from 'node:fs'
import path from 'node:path'
import { CLI, timeInTurn } from '../measure.js'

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
  fs.writeFileSync(
    path.join(folder, 'build.xml'),
    `<project><fail><condition><not>${xml}</not></condition></fail></project>`,
  )
  const here = (...command) => [command, { cwd: folder }]
  const antgate = (source) => here(process.execPath, CLI, source)
  const ANT = 'Ant, counting `**/*.java`'
  const times = await timeInTurn(
    {
      [ANT]: here('ant', '-q'),
      'antgate, the same XML': antgate(xml),
      '`find -name`, the same count': here(
        'sh',
        '-c',
        `[ $(find tree -name '*.java' | wc -l) = ${MATCHING} ]`,
      ),
      '`exists()`, with a hit': antgate("exists('tree/**/*.java')"),
      '`exists()`, with none': antgate("not exists('tree/**/*.kt')"),
      '`node -e 0`': here(process.execPath, '-e', '0'),
    },
    7,
  )
  return Object.entries(times).map(([name, ms]) => [
    name,
    `${ms.toFixed(0)} ms`,
    name.startsWith('antgate') ? `${(times[ANT] / ms).toFixed(1)}× faster than Ant` : '',
  ])
}
