import { setTimeout as sleep } from 'node:timers/promises'
import { expect, vi } from 'vitest'
import { batch, SOON, start, workspace } from './harness.js'
import { serve } from './server.js'

const LINES = 20_000

/** Kills a shipper again and again while it stores and delivers, and then drains its spool. */
export async function killLoop(rounds) {
  const here = workspace()
  const seen = new Set()
  const { url } = await serve(({ body }) => {
    for (const line of body.split('\n').slice(0, -1)) seen.add(line)
    return 200
  })
  const args = ['--spool', 'spool', '--spool-max', '1MiB', '--size', '500', '--post', url]
  const linesOf = round => Array.from({ length: LINES }, (_, at) => `<${round} ${at}>`)
  for (let round = 0; round < rounds; round++) {
    const { child, result } = start(args, here)
    child.stdin.write(`${linesOf(round).join('\n')}\n<half`)
    await vi.waitFor(() => expect(seen.has(`<${round} 0>`)).toBe(true), { ...SOON, interval: 1 })
    await sleep((round * 7) % 30)
    child.kill('SIGKILL')
    await result
  }
  expect(await batch(args, '', here)).toMatchObject({ code: 0, stderr: '' })

  // Of each round, all up to some line has arrived, and nothing else.
  let whole = 0
  for (let round = 0; round < rounds; round++) {
    const gap = linesOf(round).findIndex(line => !seen.has(line))
    whole += gap < 0 ? LINES : gap
  }
  expect(seen.size).toBe(whole)
}
