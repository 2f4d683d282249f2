import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { appendLines } from './append-lines.js'
import { BIN, typed } from './command-work.js'
import type { LineServer } from './line-server.js'

/** Seconds after which a run is given up, since a follower never ends by itself. */
const LIMIT = 180

/** So many lines of `writeLog` are 500 MB. */
export const LARGE_LOG = 4_000_000

/** The deadline is short, since a follower's last batch waits for it, while the end of a pipe sends that batch at once. */
export const POSTING = '--bytes 1MB --every 50ms --post "$URL"'

/** An access log, with lines of 125 bytes. */
export function writeLog(path: string, count: number): void {
  appendLines(path, count, n => {
    const request = `"GET /api/v2/orders/${`${n}`.padStart(9, '0')} HTTP/1.1" 200 ${1000 + (n % 9000)}`
    return `192.0.2.${100 + (n % 100)} - - [14/May/2024:09:30:${10 + (n % 50)} +0000] ${request} "-" "shop-app/4.12.10 (Linux)"\n`
  })
}

/**
 * Runs a line of shell, with no spool or place from an earlier run, until the server has `count` lines. Then it stops
 * the line's last program, which must be `batch` or start with `limited`.
 */
export function untilPosted(line: string, server: LineServer, count: number): [string, ...string[]] {
  const script = `
    limited() { exec timeout --foreground --kill-after 5 ${LIMIT} "$@"; }
    batch() { limited "$NODE" "$BIN" "$@"; }
    rm -rf spool place
    ${line.trim()} &
    curl -fsS --max-time ${LIMIT} "$URL?lines=${count}"
    status=$?
    kill $! 2>/dev/null
    wait
    exit $status`
  return typed(script, { URL: server.url, no_proxy: '*' })
}

interface LiveFollower {
  pid: number
  /** Appends a line to the log, and resolves once it has come out of the command. */
  pass(): Promise<void>
  stop(): Promise<void>
}

/** A follower that has started up, and gives each new line to `cat`. */
export async function startFollower(dir: string): Promise<LiveFollower> {
  const cwd = mkdtempSync(join(dir, 'follower-'))
  writeFileSync(join(cwd, 'app.log'), '')
  const flags = '--follow app.log --checkpoint place --size 1 -- cat'.split(' ')
  const child = spawn(process.execPath, [BIN, ...flags], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: LIMIT * 1000,
  })
  const closed = once(child, 'close')
  async function pass(): Promise<void> {
    appendFileSync(join(cwd, 'app.log'), 'line\n')
    await once(child.stdout, 'data')
  }
  await pass()
  return {
    pid: child.pid as number,
    pass,
    async stop() {
      child.kill()
      await closed
    },
  }
}
