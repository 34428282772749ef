// The table of permissions in docs/releases.md is written by hand, so this compares it with the declarations.
import fs from 'node:fs'
import { expect, it } from 'vitest'
import { GROUPS } from '../../src/registry/all.ts'

const page = fs.readFileSync(new URL('../../docs/releases.md', import.meta.url), 'utf8')

/** The row of the table that a need belongs in. The table leaves out other events and optional attributes. */
function rowOf({ permission, on = ['push', 'pull_request'], with: attribute, orCheckout }) {
  const [onPush, onPull] = [on.includes('push'), on.includes('pull_request')]
  if (attribute || !(onPush || onPull)) return undefined
  return [
    `\`${permission}\``,
    !onPull && 'on a push',
    !onPush && 'on a pull request',
    orCheckout && 'without a full checkout',
  ]
    .filter(Boolean)
    .join(', ')
}

it('lists the permissions that each function declares for a push and a pull request', () => {
  const declared = Object.values(GROUPS)
    .flatMap(Object.values)
    .flatMap(({ name, needs }) =>
      (needs?.permissions ?? []).flatMap((need) => rowOf(need) ?? []).map((row) => `${row}: ${name}`),
    )
  const listed = [...page.matchAll(/^\| (`[\w-]+: read`.*?) +\|(.*)\|$/gm)].flatMap(([, row, names]) =>
    names.match(/\w+/g).map((name) => `${row}: ${name}`),
  )
  expect(listed).not.toEqual([])
  expect(new Set(listed)).toEqual(new Set(declared))
})
