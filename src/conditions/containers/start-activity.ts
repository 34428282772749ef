// Finds out what the start command is doing in Docker right now. It reads the child processes, so it also
// works through make or npm.
import { startCommandState } from '../../engine/waiting/starting.js'
import type { Context } from '../../engine/declaring/context.js'
import { descendantCommands } from '../../support/process-tree.js'

/**
 * `changing` is a command that ends by itself, such as `up -d`. `attached` is an `up` that runs as long as
 * its containers do.
 */
export type DockerActivity = 'changing' | 'attached' | undefined

const SHELL = /^\S*sh (?:-\w+ )*-\w*c (?:-- )?(.*)$/s
const BEFORE_CLIENT = /^((\w+=\S*|sudo|\S*python[\d.]*)\s+)+/
const CLIENT = /^(.*\/)?(docker|podman)(-compose)?$/
const CHANGES = ['build', 'pull', 'create', 'start', 'restart', 'stop', 'kill', 'down', 'rm']
const VERBS = [...CHANGES, 'up', 'run', 'exec', 'logs', 'attach', 'watch', 'wait', 'events']
const DETACHES = /^(-[itV]*d[itV]*|--(detach|wait)(=true)?|--no-start)$/
/** Options whose value may look like a verb, as in `--profile build`. */
const TAKES_VALUE = /^(-[fpc]|--(file|profile|project-name|project-directory|context))$/

/**
 * Looks for `-d` only before the image name, since later arguments belong to the container's program. Every
 * option but those listed may take a value.
 */
function runDetaches(words: string[]): boolean {
  const isValue = (at: number): boolean =>
    /^-(?!(-rm|-init|-privileged|[it]+)$)[^=]*$/.test(words[at - 1] ?? '')
  const end = words.findIndex((word, at) => DETACHES.test(word) || !(word.startsWith('-') || isValue(at)))
  return DETACHES.test(words[end] ?? '')
}

function activityOfCommand(command: string): DockerActivity {
  const [client = '', ...words] = command.trim().replace(BEFORE_CLIENT, '').split(/\s+/)
  const at = words.findIndex(
    (word, index) => VERBS.includes(word) && !TAKES_VALUE.test(words[index - 1] ?? ''),
  )
  if (!CLIENT.test(client) || at < 0) return undefined
  const [verb = '', ...rest] = words.slice(at)
  if (verb === 'up') return rest.some((word) => DETACHES.test(word)) ? 'changing' : 'attached'
  if (verb === 'run') return runDetaches(rest) ? 'changing' : undefined
  if (verb === 'start' && rest.some((word) => /^(-[ai]+|--attach)$/.test(word))) return 'attached'
  return CHANGES.includes(verb) ? 'changing' : undefined
}

/**
 * A shell counts as working only if its script ends by starting containers. Any other shell may be running a
 * server.
 */
export function activityOf(commandLine: string): DockerActivity {
  const script = SHELL.exec(commandLine)?.[1]?.replaceAll('\\\n', ' ')
  if (script === undefined) return activityOfCommand(commandLine)
  const last = script.split(/[;\n]|&&|&\s/).findLast((each) => /^\s*[^\s#]/.test(each)) ?? ''
  return /\s(up|run)(\s|$)/.test(last) ? activityOfCommand(last) : undefined
}

export function startCommandActivity({ project }: Context): DockerActivity {
  if (project.run.store.get(startCommandState).since === undefined || project.platform === 'win32')
    return undefined
  const activities = descendantCommands(process.pid).map(activityOf)
  return activities.includes('changing') ? 'changing' : activities.find(Boolean)
}
