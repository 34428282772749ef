// Decides whether one container is ready, and collects the log lines that show why it is not.
import type { Verdict } from '../../engine/model/explanation.js'
import type { Context } from '../../engine/declaring/context.js'
import { wordAround } from '../../engine/declaring/words.js'
import { startCommandState } from '../../engine/waiting/starting.js'
import type { DockerEngine, ContainerDetails, ContainerSummary } from '../../net/docker/engine.js'
import type { Evidence } from '../../support/errors.js'
import { now, sleepUntil } from '../../support/timers.js'
import { plural, quote } from '../../support/wording.js'
import { nameOf } from './select.js'
import type { DockerActivity } from './start-activity.js'

/** Some daemons report a container without a health check as `none`, or with an empty status. */
const healthOf = ({ State: { Health } }: ContainerDetails): string | undefined =>
  Health?.Status === 'none' ? undefined : Health?.Status

export interface ReadinessOptions {
  log?: string
  times?: number
  /** The container is ready only once it has exited with 0. */
  done?: boolean
  activity?: DockerActivity
  /** A container that has exited with 0 also counts as ready. */
  mayFinish?: boolean
  /**
   * The project was already running before the start command, so an exited container has finished its work
   * and was not just stopped.
   */
  wasUp?: boolean
}

export interface Readiness extends Verdict {
  /** The container is running or has failed, while `not` usually waits for it to be gone. */
  lingers?: boolean
}

/** The exit codes of a normal stop, such as `docker stop`: 0, and those for SIGINT, SIGKILL and SIGTERM. */
const STOP_EXIT_CODES = [0, 130, 137, 143]
const LAST_LINES = 50
const SETTLE_MS = 300

const toEvidence = (title: string, text: string): Evidence[] =>
  text.trim() ? [{ title, text, keep: 'end' }] : []

const startCommandTime = ({ project }: Context): number =>
  project.run.store.get(startCommandState).since ?? -Infinity

class ReadinessCheck {
  constructor(
    private readonly name: string,
    private readonly container: ContainerDetails,
    private readonly docker: DockerEngine,
    private readonly context: Context,
  ) {}

  async judge(wanted: ReadinessOptions): Promise<Readiness> {
    const { Status, ExitCode, OOMKilled } = this.container.State
    const hasEnded = Status === 'exited' || Status === 'dead'
    const found = await (hasEnded ? this.judgeExited(wanted) : this.judgeNotExited(wanted))
    if (found.holds && wanted.log !== undefined)
      return this.searchLog(found.reason, wanted.log, wanted.times, hasEnded)
    const isGone = hasEnded ? STOP_EXIT_CODES.includes(ExitCode) && !OOMKilled : Status === 'removing'
    return { ...found, lingers: !isGone && !wanted.done }
  }

  private async judgeNotExited({ done }: ReadinessOptions): Promise<Verdict> {
    const { Status, Health, ExitCode, Error: startError } = this.container.State
    if (Status === 'restarting') return this.unready(`is restarting, after it exited with ${ExitCode}`)
    if (Status === 'created') {
      const reason = startError ? 'could not be started' : 'has been created, but not started'
      return {
        holds: false,
        reason,
        evidence: toEvidence(`why ${this.name} could not be started`, startError),
      }
    }
    if (Status !== 'running') return { holds: false, reason: `is ${Status}` }
    if (done) return this.unready('is still running')

    const health = healthOf(this.container)
    if (health && health !== 'healthy') {
      const last = Health?.Log?.at(-1)
      const state = health === 'starting' ? 'is not healthy yet' : `is ${health}`
      const check = last ? `last ended with status ${last.ExitCode}` : 'has not run'
      const output = toEvidence(`the last output of the health check of ${this.name}`, last?.Output ?? '')
      return this.unready(`${state}: its health check ${check}`, output)
    }
    const { RestartCount } = this.container
    const restarts = RestartCount > 0 ? ` after ${plural(RestartCount, 'restart')}` : ''
    const state = health ? `is healthy${restarts}` : `is running${restarts} (it has no health check)`
    return { holds: true, reason: state }
  }

  private async searchLog(state: string, wanted: string, times = 1, hasEnded = false): Promise<Verdict> {
    const text = await this.docker.log(this.container)
    const word = wordAround(text, wanted)
    if (word !== undefined) {
      const where = word ? `the longer word ${quote(word)}` : 'a longer word'
      this.context.doubt(
        `${quote(wanted)} was found only inside ${where}; if that is meant, give log= the whole word`,
      )
    }
    const count = wanted === '' ? times : text.split(wanted).length - 1
    const printed = `printed ${quote(wanted)}${times > 1 && count > 0 ? ` ${plural(count, 'time')}` : ''}`
    if (count >= times) return { holds: true, reason: `${state}, and has ${printed}` }
    return {
      holds: false,
      reason: `${state}, but has ${count > 0 ? `${printed}, wanted ${times}` : `not ${printed}`}`,
      final: hasEnded,
      evidence: toEvidence(`the last lines of ${this.name}`, text),
    }
  }

  /**
   * An exit is final unless the start command may still replace the container. A container that its policy
   * will restart has the status `restarting` instead.
   */
  private async judgeExited({ mayFinish, done, wasUp, activity }: ReadinessOptions): Promise<Verdict> {
    const { Status, ExitCode, OOMKilled, StartedAt, FinishedAt } = this.container.State
    const reason = `has exited with ${ExitCode}${OOMKilled ? ', as it ran out of memory' : ''}`
    const began = startCommandTime(this.context)
    const isLeftOver = Date.parse(FinishedAt) < began
    // Compose stops a container in order to replace it, and reruns a container that has finished.
    const mayBeReplaced = activity !== undefined && Date.parse(StartedAt) < began
    const counts = done ? !mayBeReplaced : mayFinish && (wasUp || !isLeftOver)
    if (counts && Status === 'exited' && ExitCode === 0) return { holds: true, reason }
    if (isLeftOver)
      return this.unready(`${reason} before the start command began, and has not been started again`)
    return { ...(await this.unready(reason)), final: !mayBeReplaced }
  }

  private async unready(reason: string, evidence: Evidence[] = []): Promise<Verdict> {
    // Errors are ignored, because some log drivers cannot be read and the verdict does not depend on the log.
    const lines = await this.docker.log(this.container, LAST_LINES).catch(() => '')
    return {
      holds: false,
      reason,
      evidence: [...evidence, ...toEvidence(`the last lines of ${this.name}`, lines)],
    }
  }
}

/**
 * Inspects a newly started container again after SETTLE_MS. A container that crashes at once shows as running
 * for an instant, and again at each restart.
 */
async function inspectSettled(
  id: string,
  docker: DockerEngine,
  { signal }: Context,
): Promise<ContainerDetails | undefined> {
  const container = await docker.inspect(id)
  if (container?.State.Status !== 'running' || healthOf(container)) return container
  const ageMs = Math.abs(Date.now() - Date.parse(container.State.StartedAt))
  if (ageMs >= SETTLE_MS) return container
  await sleepUntil(now() + SETTLE_MS - ageMs, signal)
  return docker.inspect(id)
}

/** Returns one verdict per container. Each reason begins with the container's name. */
export async function readinessOf(
  chosen: ContainerSummary[],
  wanted: ReadinessOptions,
  docker: DockerEngine,
  context: Context,
): Promise<Readiness[]> {
  const containers = await Promise.all(chosen.map(({ Id }) => inspectSettled(Id, docker, context)))
  const wasUp = containers.some(
    (each) =>
      each?.State.Status === 'running' && Date.parse(each.State.StartedAt) < startCommandTime(context),
  )
  return Promise.all(
    chosen.map(nameOf).map(async (name, index) => {
      const container = containers[index]
      if (!container) return { holds: false, reason: `${name} has just been removed` }
      const found = await new ReadinessCheck(name, container, docker, context).judge({ ...wanted, wasUp })
      return { ...found, reason: `${name} ${found.reason}` }
    }),
  )
}
