import type { Verdict } from '../../engine/model/explanation.js'
import type { Context } from '../../engine/declaring/context.js'
import { DockerEngine, type ContainerSummary } from '../../net/docker/engine.js'
import { NotYet } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { listSome, plural } from '../../support/wording.js'
import { readinessOf, type ReadinessOptions } from './readiness.js'
import { containersNamed, currentProject, nameOf, projectOf, projectsOf, serviceOf } from './select.js'
import { startCommandActivity } from './start-activity.js'

const MOST_REASONS = 3

const isRunning = ({ State }: ContainerSummary): boolean => State === 'running'

async function judgeAll(
  chosen: ContainerSummary[],
  wanted: ReadinessOptions,
  docker: DockerEngine,
  context: Context,
): Promise<Verdict> {
  const inOrder = chosen.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b)))
  const all = await readinessOf(inOrder, wanted, docker, context)
  const unready = all.filter(({ holds }) => !holds).sort((a, b) => Number(!a.final) - Number(!b.final))
  // Under `not` this false becomes a pass, although the container is still running or has failed.
  const lingering = unready.length > 0 && [...unready, ...all].find(({ lingers }) => lingers)
  if (lingering)
    context.doubt(
      `${lingering.reason}, so it has neither gone nor finished; to wait for a good end, write container(…, done=true)`,
    )
  if (unready.length === 0 && [wanted.activity, startCommandActivity(context)].includes('changing'))
    throw new NotYet(
      'the start command is still at work in Docker, so containers may yet be added or replaced',
    )
  const reasons = (unready.length > 0 ? unready : all).map(({ reason }) => reason)
  return {
    holds: unready.length === 0,
    reason: listSome(reasons, MOST_REASONS, '; '),
    final: unready.some(({ final }) => final),
    evidence: unready.slice(0, MOST_REASONS).flatMap(({ evidence = [] }) => evidence),
  }
}

/**
 * `not` usually waits for a container to be gone, so a missing name is a doubt only if a running container
 * has a very similar name.
 */
function missingVerdict(name: string, reason: string, running: string[], context: Context): Verdict {
  const unnumbered = (text: string): string => text.replace(/\d+/g, '')
  const similar = nearest(
    name,
    running.filter((each) => unnumbered(each) !== unnumbered(name)),
  )
  if (similar)
    context.doubt(`Docker has no ${name}, but ${similar} is running; if that is the one, write '${similar}'`)
  const others = running.length > 0 ? `; running: ${listSome([...new Set(running)].sort())}` : ''
  return { holds: false, reason: `${name} ${reason}${similar ? `; did you mean ${similar}?` : others}` }
}

export async function judgeContainer(
  { name, project, ...wanted }: ReadinessOptions & { name: string; project?: string },
  context: Context,
): Promise<Verdict> {
  const docker = new DockerEngine(context)
  const activity = startCommandActivity(context)
  const all = await docker.list()
  const chosen = containersNamed(name, all, project, context.project)
  if (chosen.length > 0) return judgeAll(chosen, { ...wanted, activity }, docker, context)
  const running = all.filter(isRunning)
  if (project && !projectsOf(all).includes(project))
    return missingVerdict(project, 'is no Compose project with containers', projectsOf(running), context)
  const owners = projectsOf(all.filter((each) => serviceOf(each) === name))
  if (owners.length > 0) {
    const own = project ? `the Compose project ${project}` : "this folder's Compose project"
    const others = `${listSome(owners)}, which project= can choose`
    return { holds: false, reason: `${name} has no container in ${own}, only in ${others}` }
  }
  const names = running.flatMap((each) => [serviceOf(each) ?? [], nameOf(each)].flat())
  return missingVerdict(name, 'does not exist', names, context)
}

export async function judgeCompose(given: string | undefined, context: Context): Promise<Verdict> {
  const docker = new DockerEngine(context)
  const activity = startCommandActivity(context)
  const all = await docker.list()
  const project = given ?? currentProject(all, context.project)
  const chosen = all.filter((each) => projectOf(each) === project)
  if (chosen.length === 0)
    return missingVerdict(project, 'has no containers', projectsOf(all.filter(isRunning)), context)
  const found = await judgeAll(chosen, { mayFinish: true, activity }, docker, context)
  if (!found.holds) return { ...found, reason: `${project} is not ready: ${found.reason}` }
  if (chosen.every(({ State }) => State === 'exited')) {
    const advice = 'start it first, or wait for a service of it with container()'
    context.doubt(`every container of ${project} has exited, as when it has been stopped; ${advice}`)
  }
  return {
    ...found,
    reason: `${project} is ready, with ${plural(chosen.length, 'container')}: ${found.reason}`,
  }
}
