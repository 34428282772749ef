// npm run bench -- [NAME...] [--runs N] [--against DIST]
// Each file in suites/ exports `title` and `run(scratchFolder)`. `run` resolves to a list of blocks, which are
// printed as Markdown: a string is a paragraph, and a list of rows is a table, whose first row is its header.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import * as prettier from 'prettier'
import { OPTIONS, SUITES } from './options.js'

const isFigure = (cell) => /^([+-]?\d|$)/.test(cell)

function toMarkdown(block) {
  if (typeof block === 'string') return block
  const [header, ...rows] = block.map((row) => block[0].map((_, column) => String(row[column] ?? '')))
  const alignment = header.map((_, column) =>
    column > 0 && rows.every((row) => isFigure(row[column])) ? '--:' : '---',
  )
  const toLine = (row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`
  return [header, alignment, ...rows].map(toLine).join('\n')
}

const cpus = os.cpus()
console.log(`${cpus.length} × ${cpus[0].model}, ${os.type()}, Node ${process.versions.node}.`)
if (OPTIONS.against) console.log(`\nThe other build is ${OPTIONS.against}.`)
for (const name of SUITES) {
  const { title, run } = await import(`./suites/${name}.js`)
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-bench-'))
  const began = performance.now()
  try {
    const blocks = [`## ${title}`, ...(await run(folder))].map(toMarkdown)
    console.log(`\n${(await prettier.format(blocks.join('\n\n'), { parser: 'markdown' })).trimEnd()}`)
  } catch (error) {
    // The other suites' figures are still of use, as when one rival is not installed.
    console.error(`${name} failed: ${error.message}`)
    process.exitCode = 1
  } finally {
    fs.rmSync(folder, { recursive: true, force: true })
  }
  console.error(`(${name} took ${((performance.now() - began) / 1000).toFixed(0)} s)`)
}
