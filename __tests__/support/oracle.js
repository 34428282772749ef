import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

/** For a longer or different run: JAVA_FUZZ_SCALE=50 JAVA_FUZZ_SEED=7 npx vitest run java- */
export const SCALE = Number(process.env.JAVA_FUZZ_SCALE ?? 1)
export const SEED = Number(process.env.JAVA_FUZZ_SEED ?? 1)

/** Runs all queries (see Oracle.java) in one JVM. */
export function askJava(queries) {
  const encode = (text) => Buffer.from(String(text), 'utf16le').swap16().toString('hex')
  const output = execFileSync('java', [fileURLToPath(new URL('Oracle.java', import.meta.url))], {
    input: queries.map((query) => `${query.map(encode).join(',')}\n`).join(''),
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
}

/** Random choices that are the same for the same seed. */
export function seeded(seed) {
  let state = BigInt(seed)
  const below = (limit) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n)
    return Math.floor((Number(state >> 11n) / 2 ** 53) * limit)
  }
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (percent) => below(100) < percent,
    some: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make),
  }
}
