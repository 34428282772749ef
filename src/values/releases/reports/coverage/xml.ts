// Reads Cobertura, JaCoCo and Clover reports.
import { Malformed } from '../../../../support/malformed.js'
import { XmlReader } from '../../../../syntax/xml/reader.js'
import { attributeIn } from '../../../../syntax/xml/scanner.js'
import type { TextReader } from '../stream.js'
import { copyOf, countFrom, type ReadOptions, type CoverageReport, SourceFile } from './report.js'

interface Tag {
  /** The path from the root element, such as `coverage/sources/source`. */
  path: string
  text(key: string): string
  /** Returns NaN if the attribute is absent. */
  number(key: string): number
}

interface Format {
  /** Reads the tool's own total. */
  total(tag: Tag): void
  /** Reads the source files and their lines. */
  detail(tag: Tag): void
  text?(path: string, text: string): void
}

function cobertura(report: CoverageReport, { unit, allowance }: ReadOptions): Format {
  const roots: string[] = []
  const byName = new Map<string, SourceFile>()
  let file: SourceFile | undefined
  return {
    total(tag) {
      if (tag.path !== 'coverage') return
      report.count = countFrom(tag.number(`${unit}-covered`), tag.number(`${unit}-valid`))
      const rate = tag.number(unit === 'lines' ? 'line-rate' : 'branch-rate')
      if (!report.count && rate >= 0) report.rate = rate
    },
    detail(tag) {
      if (tag.path.endsWith('/class')) {
        // A file may hold several classes.
        const name = copyOf(tag.text('filename'))
        file = byName.get(name)
        if (!file) report.files.push((file = new SourceFile(name, allowance, roots)))
        byName.set(name, file)
      } else if (tag.path.endsWith('/method')) file?.addFunction(tag.text('name'))
      else if (tag.path.endsWith('/class/lines/line')) {
        const line = tag.number('number')
        file?.lines.addLine(line, tag.number('hits') > 0)
        const [, covered = 0, total = 0] = /\((\d+)\/(\d+)\)/.exec(tag.text('condition-coverage')) ?? []
        file?.branches.addBranches(line, { covered: Number(covered), total: Number(total) })
      }
    },
    text: (path, text) => void (path === 'coverage/sources/source' && roots.push(copyOf(text.trim()))),
  }
}

function jacoco(report: CoverageReport, { unit, allowance }: ReadOptions): Format {
  let folder = ''
  return {
    total(tag) {
      if (tag.path === 'report/counter' && tag.text('type') === (unit === 'lines' ? 'LINE' : 'BRANCH'))
        report.count = { covered: tag.number('covered'), total: tag.number('covered') + tag.number('missed') }
    },
    detail(tag) {
      if (tag.path.endsWith('/package')) folder = tag.text('name') || '.'
      else if (tag.path.endsWith('/sourcefile'))
        report.files.push(new SourceFile(copyOf(`${folder}/${tag.text('name')}`), allowance))
      else if (tag.path.endsWith('/sourcefile/line')) {
        const [file, line, covered] = [report.files.at(-1), tag.number('nr'), tag.number('cb')]
        file?.lines.addLine(line, tag.number('ci') > 0)
        file?.branches.addBranches(line, { covered, total: covered + tag.number('mb') })
      }
    },
  }
}

function clover(report: CoverageReport, { unit, allowance }: ReadOptions): Format {
  const countsIn = (tag: Tag) => ({
    lines: countFrom(tag.number('coveredstatements'), tag.number('statements')),
    branches: countFrom(tag.number('coveredconditionals'), tag.number('conditionals')),
  })
  function addLine({ lines, branches }: SourceFile, tag: Tag): void {
    const [line, hits] = [tag.number('num'), tag.number('count')]
    const [yes, no] = [tag.number('truecount'), tag.number('falsecount')]
    if (tag.text('type') !== 'method' && hits >= 0) lines.addLine(line, hits > 0)
    if (tag.text('type') !== 'cond') return
    // In these attributes Clover counts how often each branch was taken, but istanbul counts the branches
    // taken and not taken.
    if (hits >= 0) branches.addBranches(line, { covered: yes, total: yes + no })
    else for (const times of [yes, no]) branches.addBranch(line, times > 0)
  }
  return {
    total(tag) {
      if (tag.path === 'coverage/project/metrics') report.count = countsIn(tag)[unit]
    },
    detail(tag) {
      const file = report.files.at(-1)
      // The tests' own code is in <testproject>.
      if (!tag.path.startsWith('coverage/project/')) return
      if (tag.path.endsWith('/file'))
        report.files.push(new SourceFile(copyOf(tag.text('path') || tag.text('name')), allowance))
      else if (file && tag.path.endsWith('/file/line')) addLine(file, tag)
      else if (file && tag.path.endsWith('/file/metrics'))
        for (const each of ['lines', 'branches'] as const) file[each].stated = countsIn(tag)[each]
    },
  }
}

function formatOf(root: Tag): typeof cobertura {
  if (root.path === 'report') return jacoco
  if (root.path === 'coverage' && (root.text('line-rate') || root.text('lines-valid'))) return cobertura
  if (root.path === 'coverage') return clover
  throw new Malformed(`its root is <${root.path}>, and not <coverage> or <report>`)
}

export function xmlReader(report: CoverageReport, options: ReadOptions): TextReader {
  const paths: string[] = []
  let format: Format | undefined
  return new XmlReader(
    {
      open({ name, attributes }) {
        const tag: Tag = {
          path: paths.length > 0 ? `${paths.at(-1)}/${name}` : name,
          text: (key) => attributeIn(attributes, key) ?? '',
          // Some tools write a decimal comma, following their locale.
          number: (key) => Number(tag.text(key).replace(',', '.') || NaN),
        }
        paths.push(tag.path)
        format ??= formatOf(tag)(report, options)
        format.total(tag)
        if (options.needsFiles) format.detail(tag)
      },
      text: (text) => format?.text?.(paths.at(-1) ?? '', text),
      close: () => void paths.pop(),
    },
    { allowsAnyCharacter: true },
  )
}
