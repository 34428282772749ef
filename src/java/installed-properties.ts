import type { Run } from '../engine/declaring/project.js'
import type { PropertySource } from '../engine/state/properties.js'
import { antBanner, IMPLEMENTED_ANT_VERSION } from './jvm/ant-version.js'
import {
  type Ant,
  CLASS_VERSION_OFFSET,
  featureNumber,
  findAnt,
  findJava,
  type Java,
  specificationVersion,
  systemClassPath,
} from './jvm/installation.js'
import { settingsCache } from './jvm/settings.js'
import { pathRules } from '../support/paths.js'

const specification = ({ release }: Java): string | undefined =>
  specificationVersion(release.JAVA_VERSION ?? '')

/** The properties that can be read from the JDK's `release` file, if it has one. */
const FROM_RELEASE = new Map<string, (java: Java) => string | undefined>([
  ['java.home', ({ home }) => home],
  ['java.version', ({ release }) => release.JAVA_VERSION],
  ['java.version.date', ({ release }) => release.JAVA_VERSION_DATE],
  ['java.runtime.version', ({ release }) => release.JAVA_RUNTIME_VERSION],
  ['java.vendor', ({ release }) => release.IMPLEMENTOR],
  ['java.specification.version', specification],
  ['java.vm.specification.version', specification],
  [
    'java.class.version',
    ({ release: { JAVA_VERSION: version } }) =>
      version && `${featureNumber(version) + CLASS_VERSION_OFFSET}.0`,
  ],
])

/**
 * Only these names start a JVM. A prefix test would not do, since builds define similar names such as
 * `java.vm.args`.
 */
const FROM_JVM = new RegExp(
  `^(${[
    'java\\.vendor\\.(url|url\\.bug|version)',
    'java\\.(vm\\.)?specification\\.(name|vendor|maintenance\\.version)',
    'java\\.vm\\.(name|vendor|version|info|compressedOopsMode)',
    'java\\.runtime\\.name',
    'java\\.(library\\.path|ext\\.dirs|endorsed\\.dirs)',
    'sun\\.boot\\.(class|library)\\.path',
    'sun\\.(io\\.unicode\\.encoding|java\\.launcher|management\\.compiler)',
    '(stdout|stderr)\\.encoding',
    'user\\.(script|variant)',
    'jdk\\.debug',
  ].join('|')})$`,
)

const FROM_ANT = new Map<string, (ant: Ant | undefined, run: Run) => string | undefined>([
  ['ant.home', (ant) => ant?.home],
  ['ant.library.dir', (ant) => ant?.lib],
  ['ant.core.lib', (ant) => ant?.core],
  ['java.class.path', (ant, run) => ant && systemClassPath(run).join(pathRules(run.platform).delimiter)],
  [
    'ant.version',
    (ant) =>
      ant ? antBanner(ant) : `Apache Ant(TM) version ${IMPLEMENTED_ANT_VERSION} as antgate implements it`,
  ],
])

function javaProperty(name: string, run: Run): string | undefined {
  const fromRelease = FROM_RELEASE.get(name)
  const java = fromRelease || FROM_JVM.test(name) ? findJava(run) : undefined
  return java && (fromRelease?.(java) ?? run.store.get(settingsCache).of(java).get(name))
}

/** The properties of the installed Java and Ant. If either is not installed, its properties are absent. */
export const javaProperties = (run: Run): PropertySource => ({
  get(name) {
    const fromAnt = FROM_ANT.get(name)
    if (fromAnt) return fromAnt(findAnt(run), run)
    return javaProperty(name === 'ant.java.version' ? 'java.specification.version' : name, run)
  },
  names() {
    const java = findJava(run)
    const known = [...FROM_RELEASE].filter(([, read]) => java && read(java)).map(([name]) => name)
    return [
      ...known,
      ...(java?.home ? ['ant.java.version'] : []),
      ...(findAnt(run) ? FROM_ANT.keys() : ['ant.version']),
    ]
  },
})
