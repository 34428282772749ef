import type { Context } from '../../engine/declaring/context.js'
import { decodeText } from '../../support/decode.js'
import { GateError, NotYet } from '../../support/errors.js'
import { collectBytes } from '../../support/read-file.js'
import { bareHost } from '../hosts.js'
import { COSTLY_PACE, reach, Unreachable } from '../probe.js'
import { requestOn } from '../transport/client.js'
import { connect } from '../transport/connect.js'
import { toNetworkError } from '../transport/failure.js'
import { type Daemon, daemonOf } from './address.js'

/** A container as `docker ps --all` lists it. */
export interface ContainerSummary {
  Id: string
  /** Each name starts with a slash. */
  Names: string[] | null
  Labels: Record<string, string> | null
  State: string
}

/** A container as `docker inspect` describes it. */
export interface ContainerDetails {
  Id: string
  RestartCount: number
  Config: { Tty: boolean }
  State: {
    Status: string
    ExitCode: number
    OOMKilled: boolean
    /** Why the container could not be started. */
    Error: string
    StartedAt: string
    /** When the last run ended, even if the container is running again. The year is 1 if no run has ended. */
    FinishedAt: string
    Health?: { Status: string; Log: { ExitCode: number; Output: string }[] | null }
  }
}

const FRAME_HEADER_BYTES = 8

/**
 * Strips the frame headers. Without a TTY, Docker sends standard output and standard error in length-prefixed
 * frames.
 */
function stripFrameHeaders(bytes: Buffer): Buffer {
  const parts: Buffer[] = []
  for (let at = 0; at + FRAME_HEADER_BYTES <= bytes.length;) {
    const end = at + FRAME_HEADER_BYTES + bytes.readUInt32BE(at + 4)
    parts.push(bytes.subarray(at + FRAME_HEADER_BYTES, end))
    at = end
  }
  return Buffer.concat(parts)
}

/**
 * An exited container no longer records when its previous run ended, so its log is read from this long before
 * StartedAt.
 */
const EARLY_LINES_MS = 500
const earlyStart = (startedAt: string): string =>
  new Date(Date.parse(startedAt) - EARLY_LINES_MS).toISOString()

/**
 * A client for the Engine API. An unreachable daemon is an error and never a false, because it says nothing
 * about a container.
 */
export class DockerEngine {
  private readonly daemon: Daemon
  private readonly shown: string

  constructor(private readonly context: Context) {
    this.daemon = daemonOf(context.project.run.env, context.project.platform)
    this.shown = `the Docker daemon at ${this.daemon.shown}`
    context.pace(COSTLY_PACE)
  }

  async list(): Promise<ContainerSummary[]> {
    const listed = await this.json('/containers/json?all=1')
    if (
      Array.isArray(listed) &&
      listed.every((each: ContainerSummary | null) => typeof each?.Id === 'string')
    )
      return listed as ContainerSummary[]
    throw new GateError(`${this.daemon.shown} does not answer as a Docker daemon; check DOCKER_HOST`)
  }

  /** Returns undefined if the container has been removed. */
  async inspect(id: string): Promise<ContainerDetails | undefined> {
    return (await this.json(`/containers/${id}/json`)) as ContainerDetails | undefined
  }

  /** Returns the container's output since it last started, or its `last` lines if that is given. */
  async log({ Id, Config, State }: ContainerDetails, last?: number): Promise<string> {
    // Docker may record StartedAt after the first lines are printed, so the log is read from the end of the
    // previous run.
    const bound = State.Status === 'exited' ? earlyStart(State.StartedAt) : State.FinishedAt
    const seconds = Math.floor(Date.parse(bound) / 1000)
    const since = seconds > 0 ? `${seconds}${/\.\d+/.exec(bound)?.[0] ?? ''}` : 0
    const range = last ? `tail=${last}` : `since=${since}`
    const bytes = (await this.get(`/containers/${Id}/logs?stdout=1&stderr=1&${range}`)) ?? Buffer.alloc(0)
    return (Config.Tty ? bytes : stripFrameHeaders(bytes)).toString()
  }

  private async json(path: string): Promise<unknown> {
    const body = await this.get(path)
    try {
      return body && JSON.parse(body.toString())
    } catch {
      return undefined
    }
  }

  private async get(path: string): Promise<Buffer | undefined> {
    const { endpoint } = this.daemon
    const target = { shown: this.shown, host: 'host' in endpoint ? endpoint.host : undefined }
    const { status, body } = await reach(target, this.context, (signal) => this.exchange(path, signal)).catch(
      (error: unknown) => {
        throw error instanceof Unreachable ? new NotYet(`${this.shown} ${error.message}`) : error
      },
    )
    if (status === 200) return body
    if (status === 404) return undefined
    const evidence = [
      { title: "the start of the daemon's answer", text: decodeText(body), keep: 'start' as const },
    ]
    // 409 means that the container is being removed, which is temporary. 501 means that the log driver cannot
    // be read, which is not.
    const isTemporary = status === 409 || (status >= 500 && status !== 501)
    const asked = path.includes('/logs?') ? "a container's log" : 'its containers'
    throw new (isTemporary ? NotYet : GateError)(`${this.shown} answered ${status} when asked for ${asked}`, {
      evidence,
    })
  }

  private async exchange(path: string, signal: AbortSignal): Promise<{ status: number; body: Buffer }> {
    const { endpoint, tls } = this.daemon
    const raw = await connect(endpoint, signal)
    let socket = raw
    try {
      if (tls && 'host' in endpoint) {
        const { loadTls, secure } = await import('../transport/tls.js')
        socket = await secure(
          socket,
          bareHost(endpoint.host),
          await loadTls(tls, this.context.project),
          signal,
        )
      }
      const { statusCode, body } = await requestOn(socket, {
        method: 'GET',
        path,
        headers: ['host', 'localhost'],
      })
      return { status: statusCode, body: await collectBytes(body, `the answer of ${this.shown}`) }
    } catch (error) {
      throw toNetworkError(error, raw)
    } finally {
      socket.destroy()
    }
  }
}
