import { createHash, randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { CLI, start, timeInTurn } from '../measure.js'

export const title = 'Hashing and large files'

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
  fs.writeFileSync(
    path.join(cwd, 'build.xml'),
    `<project><fail><condition><not>${xml}</not></condition></fail></project>`,
  )
  const times = await timeInTurn(
    {
      '`openssl dgst`': [['openssl', 'dgst', '-sha256', 'medium'], { cwd }],
      antgate: [[process.execPath, CLI, xml], { cwd }],
      Ant: [['ant', '-q'], { cwd }],
    },
    7,
  )
  const [floor] = Object.values(times)
  return Object.entries(times).map(([name, ms]) => [
    `SHA-256 of 512 MiB, ${name}`,
    `${ms.toFixed(0)} ms`,
    `${(ms / floor).toFixed(2)}×`,
  ])
}

async function measureMemory(cwd) {
  writeText(path.join(cwd, 'large'), 2048)
  fs.linkSync(path.join(cwd, 'large'), path.join(cwd, 'twin'))
  const conditions = {
    checksum: "checksum('large', 'SHA-256')",
    filesmatch: "filesmatch('large', 'twin')",
    'filesmatch as text': "filesmatch('large', 'twin', textfile=true)",
    resourcecontains: "not resourcecontains(resource='large', substring='not in there')",
  }
  const rows = []
  for (const [name, condition] of Object.entries(conditions)) {
    const report = path.join(cwd, 'time')
    await start(['/usr/bin/time', '-f', '%M %e', '-o', report, process.execPath, CLI, condition], { cwd })
      .done
    const [kibibytes, seconds] = fs.readFileSync(report, 'utf8').split(' ').map(Number)
    rows.push([
      `Peak memory on 2 GiB, ${name}`,
      `${((kibibytes * 1024) / 1e6).toFixed(0)} MB`,
      `${seconds} s`,
    ])
  }
  return rows
}

export const run = async (folder) => [...(await timeHashing(folder)), ...(await measureMemory(folder))]
