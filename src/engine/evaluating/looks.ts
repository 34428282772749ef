// Attempts several units together, once, without side effects or retries.
import { setMaxListeners } from 'node:events'
import { onAbort } from '../../support/timers.js'
import { Project, type Run } from '../declaring/project.js'
import { Moment } from '../state/bindings.js'
import { attemptOnce, type Probe } from '../waiting/waiting.js'
import type { Attempt } from './attempt.js'
import { NotRepeated } from './effects.js'
import { isRequiredCheck, type Subject, type Waits } from './subject.js'

export interface Look {
  attempt: Attempt
  /** The attempt had not finished by the deadline. */
  isCut: boolean
  /** The attempt read something that may change. */
  mayDiffer: boolean
}

interface Looking {
  deadline: number
  signal?: AbortSignal
  /** Earlier results. Other entries see these for a check that cannot be attempted without a side effect. */
  earlier?: Waits
  /** Whether this attempt makes the remaining ones unnecessary, so that they are aborted. */
  settles?(subject: Subject, look: Look | undefined): boolean
}

const isRefused = ({ checks }: Attempt): boolean =>
  checks.some(({ error }) => error instanceof NotRepeated) && checks.every(({ result }) => result !== 'false')

/**
 * Attempts each unit once, evaluating each value entry once for all. A unit that needs a side effect gives
 * undefined.
 */
export async function lookAt(subjects: Subject[], run: Run, looking: Looking): Promise<(Look | undefined)[]> {
  const [moment, controller] = [new Moment(true), new AbortController()]
  setMaxListeners(0, controller.signal)
  const stopListening = onAbort(looking.signal, () => controller.abort())
  const scope = { waiting: true, pace: () => undefined }
  for (const { verdict } of subjects) verdict?.withdraw()
  const looks = subjects.map(async (subject) => {
    const project = new Project(run, moment)
    const probe: Probe<Attempt> = (inner) => subject.runAttempt(project, inner)
    const { attempt: attempt, isCut } = await attemptOnce(probe, scope, looking.deadline, controller.signal)
    const look = isRefused(attempt) ? undefined : { attempt, isCut, mayDiffer: project.changes.count > 0 }
    const verdict = look?.attempt ?? looking.earlier?.get(subject)?.last
    if (verdict && !isCut) subject.verdict?.set(verdict, true)
    if (looking.settles?.(subject, look)) controller.abort()
    return look
  })
  return Promise.all(looks).finally(stopListening)
}

/** Whether the gate already passes, and at least one of its checks read something that may change. */
export async function holdsAlready(subjects: Subject[], run: Run, looking: Looking): Promise<boolean> {
  const hasRequired = subjects.some(isRequiredCheck)
  const counts = ({ entry }: Subject): boolean => !hasRequired || !entry?.advisory
  const settles = (subject: Subject, look: Look | undefined): boolean =>
    counts(subject) && look?.attempt.result !== 'true'
  const looks = await lookAt(subjects, run, { ...looking, settles })
  return (
    subjects.every((subject, index) => !settles(subject, looks[index])) &&
    subjects.some((subject, index) => counts(subject) && looks[index]?.mayDiffer)
  )
}
