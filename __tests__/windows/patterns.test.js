import { expect, it } from 'vitest'
import { scratch } from '../support/scratch.js'
import { describeOnWindows, windowsPath } from '../support/windows.js'

const cwd = scratch({ 'dist/a.js': 'one', 'dist/lib/b.css': 'two', 'app/[id]/page.tsx': '' })

describeOnWindows('the pattern language', ({ runAction }) => {
  it('takes either slash and drive letters, and gives names with slashes', async () => {
    const base = windowsPath(cwd)
    const checks = String.raw`
      braces: exists('dist\**\*.{css,map}') and exists('${base}\dist\*.@(js|ts)')
      brackets: exists('app\[id]\*.tsx') and not exists('B:\nothing\*.txt')
      names: join(glob('${base}\dist'), ' ') == 'dist/a.js dist/lib/b.css'
      excluded: count(glob('dist\**', '!dist\lib')) == 1
      read: size('dist') == 6 and resourcecontains('dist\**', 'two')`
    const step = await runAction(checks, { cwd })
    expect(step.result, step.reason).toBe('true')
  })
})
