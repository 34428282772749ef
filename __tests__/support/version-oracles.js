import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const JARS = [
  ...['artifact', 'model', 'model-builder', 'builder-support'].map((name) => `maven3-${name}`),
  ...['commons-lang3', 'plexus-utils2', 'plexus-interpolation', 'sisu-inject', 'atinject-jsr330-api'],
].map((name) => `/usr/share/java/${name}.jar`)
const PYTHON = '/usr/bin/python3'

export const MAVEN = ['java', ...JARS]
export const pythonWith = (module) => [PYTHON, `/usr/lib/python3/dist-packages/${module}`]

const runQueries = (program, args, queries) =>
  execFileSync(program, args, {
    input: queries.map((words) => `${words.join('\t')}\n`).join(''),
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
    .split('\n')
    .slice(0, -1)

/** Runs all queries (see MavenOracle.java) in one JVM. */
export const askMaven = (queries) =>
  runQueries(
    'java',
    ['-cp', JARS.join(':'), fileURLToPath(new URL('MavenOracle.java', import.meta.url))],
    queries,
  )

/** `code` must define the Python function `answer(*words)`, which is called for each query. */
export const askPython = (code, queries) =>
  runQueries(
    PYTHON,
    [
      '-W',
      'ignore',
      '-c',
      `${code}\nimport sys\nfor line in sys.stdin: print(answer(*line[:-1].split('\\t')))`,
    ],
    queries,
  )
