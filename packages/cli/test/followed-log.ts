import { execFileSync } from 'node:child_process'
import { appendFileSync, copyFileSync, existsSync, readdirSync, renameSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, vi } from 'vitest'
import { SOON, start, workspace } from './harness.js'

export const PLACES = { '--checkpoint': ['--checkpoint', 'place'], '--spool': ['--spool', 'spool'] }

export const linesOf = text => text.split('\n').slice(0, -1)

/** A folder with the log `app.log`, the ways in which logs are rotated, and runs of `batch` that print its lines. */
export function followedLog(flags, test) {
  const here = workspace(test)
  const at = name => join(here.cwd, name)
  const runs = []
  const log = {
    ...here,
    at,
    append: (text, name = 'app.log') => appendFileSync(at(name), text),
    move: (from, to) => renameSync(at(from), at(to)),
    gzip: name => void execFileSync('gzip', [at(name)]),
    /** Makes room for a new `app.log.1`. */
    shift() {
      const numbered = readdirSync(here.cwd).flatMap(name => {
        const [, number, packing] = /^app\.log\.(\d+)(\.gz|)$/.exec(name) ?? []
        return number ? { name, number: Number(number), packing } : []
      })
      for (const { name, number, packing } of numbered.sort((one, other) => other.number - one.number))
        log.move(name, `app.log.${number + 1}${packing}`)
    },
    rotate() {
      log.shift()
      log.move('app.log', 'app.log.1')
      log.append('')
    },
    copyTruncate() {
      log.shift()
      copyFileSync(at('app.log'), at('app.log.1'))
      truncateSync(at('app.log'))
    },
    start(...more) {
      const args = ['--follow', 'app.log', '--every', '20ms', ...flags, ...more]
      runs.push(start(more.includes('--') ? args : [...args, '--', 'cat'], { ...here, test }))
    },
    /** Waits until a first run has chosen where to begin. */
    begun: () => log.until(() => expect(existsSync(at('place')) || existsSync(at('spool/place'))).toBe(true)),
    signal: name => runs.at(-1).child.kill(name),
    isOver: () => runs.at(-1).child.signalCode !== null,
    stop(signal = 'SIGTERM') {
      log.signal(signal)
      return runs.at(-1).result
    },
    /** What all the runs have sent and said. */
    sent: () => runs.map(run => run.stdout()).join(''),
    said: () => runs.map(run => run.stderr()).join(''),
    until: check => vi.waitFor(check, { ...SOON, timeout: 40_000, interval: 25 }),
    hasSent: text => log.until(() => expect(log.sent()).toBe(text)),
    hasSaid: text => log.until(() => expect(log.said()).toContain(text)),
    /** A run that is stopped once all runs together have sent this, and that sends no more. */
    async runUntil(text, ...more) {
      log.start(...more)
      await log.hasSent(text)
      await log.stop()
      expect(log.sent()).toBe(text)
    },
  }
  return log
}

/** Writes, rotates, packs, stops and perhaps kills at random. Every line must arrive, and only a kill may repeat any. */
export async function checkAgainstModel({ flags, seed, steps, kills, rotations = byHand }, test) {
  const log = followedLog(flags, test)
  let state = seed
  const random = below => {
    state = (state * 48_271 + 11) % 2_147_483_647
    return Math.floor(state / 7) % below
  }
  const written = []
  const write = count => {
    const lines = Array.from({ length: count }, (_, at) => `${written.length + at} ${'x'.repeat(random(90))}`)
    written.push(...lines)
    log.append(`${lines.join('\n')}\n`)
  }
  const restart = async signal => {
    await log.stop(signal)
    for (let left = random(5); left; left--) await change()
    log.start()
  }
  const changes = [
    () => write(1),
    () => write(1 + random(30)),
    () => write(1 + random(3000)),
    ...rotations(log),
  ]
  const change = () => changes[random(changes.length)]()
  const hasArrived = () => log.until(() => expect(log.sent().includes(`${written.at(-1)}\n`)).toBe(true))

  write(1)
  log.start()
  await hasArrived()
  for (let step = 0; step < steps; step++) {
    const choice = random(12)
    if (choice === 0) {
      // A signal that comes before the run listens for it is a kill.
      write(1)
      await hasArrived()
      write(1 + random(3000))
      await sleep(random(120))
      await restart('SIGTERM')
    } else if (choice === 1 && kills) await restart('SIGKILL')
    else if (choice < 5) await sleep(random(200))
    else await change()
  }
  write(1)
  await log.until(() => {
    const sent = new Set(linesOf(log.sent()))
    expect(written.filter(line => !sent.has(line)).slice(0, 3), log.said()).toEqual([])
  })
  await log.stop()
  if (!kills) expect(linesOf(log.sent()).length, log.said()).toBe(written.length)
  expect(log.said()).not.toContain('is gone')
}

function byHand(log) {
  return [log.rotate, log.copyTruncate, () => existsSync(log.at('app.log.1')) && log.gzip('app.log.1')]
}
