import fs from 'node:fs'
import path from 'node:path'
import { ACTION, CLI, timeInTurn } from '../measure.js'

export const title = 'Start-up'

export async function run(folder) {
  const xml = '<and><os family="unix"/><available file="build.xml"/></and>'
  const expression = "os('unix') and exists('build.xml')"
  fs.writeFileSync(
    path.join(folder, 'build.xml'),
    `<project><fail><condition><not>${xml}</not></condition></fail></project>`,
  )
  const output = path.join(folder, 'output')
  fs.writeFileSync(output, '')
  const action = (condition) => [
    [process.execPath, ACTION],
    { cwd: folder, env: { INPUT_CONDITION: condition, GITHUB_OUTPUT: output } },
  ]
  const times = await timeInTurn(
    {
      '`node -e 0`': [[process.execPath, '-e', '0']],
      'The action, an expression': action(expression),
      'The action, XML': action(xml),
      'The CLI, an expression': [[process.execPath, CLI, expression], { cwd: folder }],
      'Ant, the same XML': [['ant', '-q'], { cwd: folder }],
    },
    31,
  )
  const [floor] = Object.values(times)
  return Object.entries(times).map(([name, ms]) => [
    name,
    `${ms.toFixed(0)} ms`,
    `${(ms / floor).toFixed(2)}×`,
  ])
}
