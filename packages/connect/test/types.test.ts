import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

test("the item's type is inferred from payload, and an option may be undefined", () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const project = fileURLToPath(new URL('fixtures', import.meta.url))
  const { stdout } = spawnSync(process.execPath, [tsc, '-p', project, '--listFiles'], { encoding: 'utf8' })
  expect(stdout).toContain('fixtures/types.ts')
  // Users compile against our declarations, so the sources need not pass under exactOptionalPropertyTypes.
  expect(stdout.match(/^.*fixtures\/types\.ts\(.*/gm)).toBeNull()
})
