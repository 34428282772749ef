import { DIST, EMPTY_NODE, formatChange, formatMs, median, sampleInTurn } from './measure.js'
import { OPTIONS, runsOr } from './options.js'

/** Times each `{ name: (dist) => command }` with this build and with that of `--against`, and gives the blocks to print. */
export async function compareBuilds(commands) {
  const runs = runsOr(31)
  const pairs = Object.entries(commands).flatMap(([name, commandOf]) => [
    [name, commandOf(DIST)],
    [`other ${name}`, commandOf(OPTIONS.against)],
  ])
  const samples = await sampleInTurn({ node: EMPTY_NODE, ...Object.fromEntries(pairs) }, runs)
  const rows = Object.keys(commands).map((name) => {
    const [own, other] = [samples[name], samples[`other ${name}`]]
    // The two runs of a round are adjacent, so their ratio cancels any drift in the machine's speed.
    const ratio = median(own.map((ms, round) => ms / other[round]))
    return [name, formatMs(median(other)), formatMs(median(own)), formatChange(100 * (ratio - 1), '%')]
  })
  return [
    `Whole processes, over ${runs} runs. The change is the median over pairs of runs. \`node -e 0\` takes ${formatMs(median(samples.node))}.`,
    [['What', 'The other build', 'This build', 'Change'], ...rows],
  ]
}
