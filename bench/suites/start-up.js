import path from 'node:path'
import { compareBuilds } from '../compare.js'
import {
  action,
  ant,
  DIST,
  EMPTY_NODE,
  formatChange,
  formatMs,
  formatRatio,
  shell,
  timeInTurn,
} from '../measure.js'
import { OPTIONS, runsOr } from '../options.js'

export const title = 'Start-up'

const XML = '<and><os family="unix"/><available file="build.xml"/></and>'
const EXPRESSION = "os('unix') and exists('build.xml')"

export async function run(cwd) {
  const rivals = {
    'Ant, the same XML': ant(XML, cwd),
    'bash, with `uname` and `test`': shell('[ "$(uname)" = Linux ] && [ -e build.xml ]', { cwd }),
  }
  const own = {
    'The action, an expression': (dist) => action(dist, EXPRESSION, cwd),
    'The action, XML': (dist) => action(dist, XML, cwd),
    'The CLI, an expression': (dist) => [[process.execPath, path.join(dist, 'cli.js'), EXPRESSION], { cwd }],
  }
  if (OPTIONS.against) return compareBuilds(own)

  const runs = runsOr(21)
  const commands = Object.fromEntries(Object.entries(own).map(([name, commandOf]) => [name, commandOf(DIST)]))
  const { node, ...times } = await timeInTurn({ node: EMPTY_NODE, ...commands, ...rivals }, runs)
  return [
    `\`${EXPRESSION}\`, over ${runs} runs. \`node -e 0\` takes ${formatMs(node)}.`,
    [
      ['What', 'Time', "Added to Node's start", 'Relative to the action with XML'],
      ...Object.entries(times).map(([name, ms]) => [
        name,
        formatMs(ms),
        name in own ? formatChange(ms - node, ' ms') : '',
        name in own ? '' : formatRatio(ms / times['The action, XML']),
      ]),
    ],
  ]
}
