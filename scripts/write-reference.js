// Writes docs/reference/ from the declarations.
import fs from 'node:fs'
import path from 'node:path'
import { runnerImport } from 'vite'

const root = path.join(import.meta.dirname, '..')
const out = path.resolve(process.argv[2] ?? path.join(root, 'docs/reference'))
const load = async (name) => (await runnerImport(path.join(root, name), { configFile: false })).module
const { GROUPS, IGNORED_TASKS, REFUSED_TASKS, REFUSED_TYPES, describeElement } = await load(
  'scripts/reference-sources.js',
)

const NOTICE = '<!-- Written by `npm run docs` from the declarations in src/. -->'

const SUBJECTS = {
  logic: 'Logic',
  text: 'Text and properties',
  lists: 'Lists',
  files: 'Files',
  resources: 'Resources',
  system: 'The system',
  network: 'Network',
  services: 'Services',
  containers: 'Containers and processes',
  github: 'GitHub',
  git: 'git',
  releases: 'Releases',
  java: 'Java and scripts',
  definitions: 'Java and scripts',
}

const isResource = (kind) =>
  kind !== undefined && (kind.name === 'resource collection' || isResource(kind.parent))
const capital = (text) => text[0].toUpperCase() + text.slice(1)

/** An element goes to the first page that takes its kind. */
const PAGES = [
  {
    file: 'conditions.md',
    title: 'Conditions',
    takes: ({ name }) => name === 'condition',
    sectionOf: ({ group }) => SUBJECTS[path.basename(group)],
  },
  { file: 'values.md', title: 'Values', takes: ({ name }) => name === 'value', sectionOf: () => 'Functions' },
  {
    file: 'statements.md',
    title: 'Statements',
    takes: ({ name }) => name === 'statement',
    sectionOf: () => 'Tasks',
  },
  { file: 'resources.md', title: 'Resources and collections', takes: isResource },
  { file: 'selectors.md', title: 'Selectors, comparators, mappers and filters', takes: () => true },
]

/** Outside code spans, `<name>` would be taken for HTML. */
const prose = (text) => text.replace(/`[^`]*`|</g, (match) => (match === '<' ? '&lt;' : match))
const table = (head, rows) =>
  rows.length === 0
    ? []
    : [
        [head, head.map(() => '---'), ...rows]
          .map((row) => `| ${row.map((cell) => prose(cell).replaceAll('|', '\\|')).join(' | ')} |`)
          .join('\n'),
      ]

function tablesOf({ attributes, slots }) {
  const presence = (text) => (text === '' || text === 'required' ? text : `\`${text}\``)
  const accepted = (name) => (name.startsWith('<') ? `\`${name}\`` : `any ${name}`)
  return [
    ...table(
      ['Attribute', 'Type', 'Default', 'Meaning'],
      attributes.map((each) => [`\`${each.name}\``, each.type, presence(each.presence), each.summary]),
    ),
    ...table(
      ['Nested', 'How many', 'Meaning'],
      slots.map((each) => [each.accepts.map(accepted).join(', '), each.count, each.summary]),
    ),
  ]
}

function entryOf(definition, heading = definition.name) {
  const description = describeElement(definition)
  const { signature, summary, needs, example } = description
  const fence = example ? [`\`\`\`${example.startsWith('<') ? 'xml' : 'antgate'}\n${example}\n\`\`\``] : []
  return [
    `### ${heading}`,
    `\`${signature}\` ${prose(summary)}`,
    ...(needs ? [needs] : []),
    ...fence,
    ...tablesOf(description),
  ]
}

const elements = Object.entries(GROUPS)
  .flatMap(([group, members]) => Object.values(members).map((definition) => ({ group, definition })))
  .filter(({ definition }) => !definition.hidden)
  .sort((a, b) => a.definition.name.localeCompare(b.definition.name, 'en'))
const registered = new Set(elements.map(({ definition }) => definition))

/** The elements that exist only inside those of a page, each once, with what it stands in. */
function partsOf(definitions) {
  const found = new Map()
  const visit = (owner) => {
    for (const part of describeElement(owner).parts.filter((each) => !registered.has(each) && !each.hidden)) {
      const key = `${part.name} ${part.summary}`
      const isNew = !found.has(key)
      found.set(key, { part, owners: (found.get(key)?.owners ?? new Set()).add(owner.name) })
      if (isNew) visit(part)
    }
  }
  definitions.forEach(visit)
  return [...found.values()].sort((a, b) => a.part.name.localeCompare(b.part.name, 'en'))
}

function pageOf(page) {
  const { title, sectionOf = ({ definition }) => `${capital(definition.kind.name)}s` } = page
  const own = elements.filter(({ definition }) => PAGES.find(({ takes }) => takes(definition.kind)) === page)
  const order = Object.values(SUBJECTS)
  const sections = [...new Set(own.map(sectionOf))].sort(
    (a, b) => order.indexOf(a) - order.indexOf(b) || a.localeCompare(b, 'en'),
  )
  const inSection = (section) =>
    own.filter((each) => sectionOf(each) === section).map(({ definition }) => definition)
  const seen = new Map()
  const linkTo = ({ name }) => {
    const anchor = name.toLowerCase()
    seen.set(anchor, (seen.get(anchor) ?? -1) + 1)
    return `[${name}](#${anchor}${seen.get(anchor) ? `-${seen.get(anchor)}` : ''})`
  }
  const parts = partsOf(own.map(({ definition }) => definition))
  return [
    NOTICE,
    `# ${title}`,
    sections.map((section) => `- **${section}:** ${inSection(section).map(linkTo).join(', ')}`).join('\n'),
    ...sections.flatMap((section) => [
      `## ${section}`,
      ...inSection(section).flatMap((definition) => entryOf(definition)),
    ]),
    ...(parts.length > 0 ? ['## Nested elements'] : []),
    ...parts.flatMap(({ part, owners }) =>
      entryOf(
        { ...part, example: undefined },
        `${part.name} (in ${[...owners].slice(0, 4).join(', ')}${owners.size > 4 ? ' and others' : ''})`,
      ),
    ),
  ].join('\n\n')
}

function refusedPage() {
  const listed = (names) =>
    names
      .split(' ')
      .map((name) => `\`${name}\``)
      .join(', ')
  return [
    NOTICE,
    '# The parts of Ant that are refused',
    'A task below is an error, by name and line, where it would have run. In a target that does not run it is passed over.',
    ...table(
      ['The task…', 'Tasks'],
      REFUSED_TASKS.map(({ reason, names }) => [reason, listed(names)]),
    ),
    `These types may be defined, and are refused where they are used: ${listed(Object.values(REFUSED_TYPES).join(' '))}.`,
    `Passed over, as only refused tasks would use it: ${listed(IGNORED_TASKS)}.`,
  ].join('\n\n')
}

// The folder's other pages are written by hand.
fs.mkdirSync(out, { recursive: true })
for (const page of PAGES) fs.writeFileSync(path.join(out, page.file), `${pageOf(page)}\n`)
fs.writeFileSync(path.join(out, 'refused.md'), `${refusedPage()}\n`)
