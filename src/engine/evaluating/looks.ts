// Looks at several subjects at one moment, outside their retries.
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
  /** It had not answered by the deadline. */
  isCut: boolean
  /** It came to something that may change. */
  mayDiffer: boolean
}

interface Looking {
  deadline: number
  signal?: AbortSignal
  /** What stands where a look would have an effect. */
  earlier?: Waits
  /** Whether the others need not be heard after this. */
  settles?(subject: Subject, look: Look | undefined): boolean
}

const isRefused = ({ checks }: Attempt): boolean =>
  checks.some(({ error }) => error instanceof NotRepeated) && checks.every(({ result }) => result !== 'false')

/** One attempt each, on one reading of the values. There is none where it would take what has an effect. */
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

/** Whether all that a pass takes holds already, by something that could have been otherwise. */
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
