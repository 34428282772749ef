import { createHash, randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { ant, CLI, formatMs, formatRatio, formatUse, timeInTurn, timeWithMemory } from '../measure.js'
import { runsOr } from '../options.js'

export const title = 'Large files'

const MIB = 1024 * 1024

/** Writes so many MiB of text, and its checksum file. CRLF is the costly case for comparing as text. */
function writeText(file, mebibytes) {
  const block = Buffer.from(randomBytes(MIB).toString('base64').replace(/.{76}/g, '$&\r\n')).subarray(0, MIB)
  const hash = createHash('sha256')
  const descriptor = fs.openSync(file, 'w')
  for (let count = 0; count < mebibytes; count++) {
    fs.writeFileSync(descriptor, block)
    hash.update(block)
  }
  // Otherwise the writing would go on during the measurements.
  fs.fsyncSync(descriptor)
  fs.closeSync(descriptor)
  fs.writeFileSync(`${file}.SHA-256`, `${hash.digest('hex')}\n`)
}

async function timeHashing(cwd) {
  writeText(path.join(cwd, 'medium'), 512)
  const xml = '<checksum file="medium" algorithm="SHA-256"/>'
  const runs = runsOr(5)
  const times = await timeInTurn(
    {
      antgate: [[process.execPath, CLI, xml], { cwd }],
      '`openssl dgst`': [['openssl', 'dgst', '-sha256', 'medium'], { cwd }],
      Ant: ant(xml, cwd),
    },
    runs,
  )
  return [
    [`SHA-256 of 512 MiB, over ${runs} runs`, 'Time', 'Relative to antgate'],
    ...Object.entries(times).map(([name, ms]) => [name, formatMs(ms), formatRatio(ms / times.antgate)]),
  ]
}

async function measureMemory(cwd) {
  writeText(path.join(cwd, 'large'), 2048)
  fs.linkSync(path.join(cwd, 'large'), path.join(cwd, 'twin'))
  const conditions = {
    '`checksum`': "checksum('large', 'SHA-256')",
    '`filesmatch`': "filesmatch('large', 'twin')",
    '`filesmatch` as text': "filesmatch('large', 'twin', textfile=true)",
    '`resourcecontains`': "not resourcecontains(resource='large', substring='not in there')",
  }
  const commands = Object.values(conditions).map((condition) => [process.execPath, CLI, condition])
  const uses = await timeWithMemory(commands, cwd, 1)
  return [
    ['On 2 GiB, one run each', 'Time and peak memory'],
    ...Object.keys(conditions).map((name, index) => [name, formatUse(uses[index])]),
  ]
}

export const run = async (folder) => [await timeHashing(folder), await measureMemory(folder)]
