// npm run bench -- [NAME...]
// Each file in suites/ exports `title` and `run(scratchFolder)`, which resolves to rows of [what, figure, remark].
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const suites = fs
  .readdirSync(path.join(import.meta.dirname, 'suites'))
  .map((file) => path.basename(file, '.js'))
const wanted = process.argv.length > 2 ? process.argv.slice(2) : suites
const unknown = wanted.find((name) => !suites.includes(name))
if (unknown) {
  console.error(`There is no benchmark named ${unknown}; there are ${suites.join(', ')}.`)
  process.exit(1)
}

console.log(`${os.cpus().length} × ${os.cpus()[0].model}, ${os.type()}, Node ${process.versions.node}`)
for (const name of wanted) {
  const { title, run } = await import(`./suites/${name}.js`)
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-bench-'))
  try {
    const rows = await run(folder)
    console.log(`\n### ${title}\n\n| What | Figure | |\n|---|--:|---|`)
    for (const [what, figure, remark = ''] of rows) console.log(`| ${what} | ${figure} | ${remark} |`)
  } finally {
    fs.rmSync(folder, { recursive: true, force: true })
  }
}
