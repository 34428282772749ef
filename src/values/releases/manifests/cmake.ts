import { expand, type Manifest } from './manifest.js'
import { computedAt, tokensOf } from './tokens.js'

const SYNTAX = [
  /(?<comment>#\[(?<long>=*)\[[^]*?\]\k<long>\]|#.*)/,
  /\[(?<level>=*)\[[^]*?\]\k<level>\]/,
  /"(?:\\[^]|[^"\\])*"|(?:\\.|[^\s()#"\\])+/,
]
const BLOCK = /^(end)?(if|foreach|while|function|macro|block)$/
/** These commands only read the variables that they name. */
const READERS = /^((else|end)?if|else|while|message|project|cmake_print_variables)$/

interface Command {
  name: string
  args: string[]
  line: number
  /** The command is outside any block, so it always runs. */
  isCertain: boolean
}

function commandsOf(source: string): Command[] {
  const commands: Command[] = []
  let [parentheses, blocks] = [0, 0]
  for (const { text, line } of tokensOf(source, SYNTAX)) {
    if (text === '(' || text === ')') parentheses += text === '(' ? 1 : -1
    else if (parentheses > 0) commands.at(-1)?.args.push(text.replace(/^"|"$/g, ''))
    else {
      const name = text.toLowerCase()
      if (BLOCK.test(name)) blocks += name.startsWith('end') ? -1 : 1
      commands.push({ name, args: [], line, isCertain: blocks === 0 })
    }
  }
  return commands
}

function mayChange({ name, args }: Command, variables: string[]): boolean {
  if (READERS.test(name) || args.includes('PARENT_SCOPE')) return false
  return (name === 'set' ? args.slice(0, 1) : args).some((each) => variables.includes(each))
}

/**
 * Returns a variable's value after these commands. It throws unless the last command that may have changed
 * the variable is a plain `set`.
 */
function variableAfter(commands: Command[], variable: string): string | undefined {
  const last = commands.findLast((command) => command.name === 'include' || mayChange(command, [variable]))
  if (!last) return undefined
  const [, value = '', ...more] = last.args
  const isInBlock = commands.some((command) => !command.isCertain && mayChange(command, [variable]))
  if (last.name !== 'set' || isInBlock || more.length > 0) throw computedAt(last.line)
  return expandAfter(commands.slice(0, commands.indexOf(last)), value)
}

const expandAfter = (commands: Command[], text: string): string =>
  expand(text, /\$\{([^${}]*)\}/, (name) => variableAfter(commands, name))

export async function cmakeVersion(manifest: Manifest): Promise<string | undefined> {
  const commands = commandsOf(await manifest.text())
  const projects = commands.filter(({ name }) => name === 'project')
  const versions = projects.map((project) => {
    const [at, { args }] = [project.args.indexOf('VERSION', 1), project]
    return at < 0 ? undefined : expandAfter(commands.slice(0, commands.indexOf(project)), args[at + 1] ?? '')
  })
  const [first] = projects
  if (!first) return undefined
  const name = first.args[0] ?? ''
  const variables = ['PROJECT', 'CMAKE_PROJECT', '${PROJECT_NAME}', name].map((each) => `${each}_VERSION`)
  const other =
    projects.find((_, index) => versions[index] !== versions[0]) ??
    commands
      .slice(commands.indexOf(first))
      .find(
        (command) =>
          mayChange(command, variables) && command.args.join() !== `${command.args[0]},\${PROJECT_VERSION}`,
      )
  if (other) throw computedAt(other.line)
  return versions[0]
}
