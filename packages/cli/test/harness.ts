import { spawn, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const BIN = fileURLToPath(new URL('../dist/bin/batch.cjs', import.meta.url))

/** Tests that run concurrently pass their context as `test`, since the global hook cannot tell them apart. */
const RUNNING_TEST = { onTestFinished }

/** A folder that is removed when the test ends. */
export function tempFolder(test = RUNNING_TEST) {
  const folder = mkdtempSync(join(tmpdir(), 'cli-test-'))
  test.onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Without the odd names that npm adds, which would keep `batch` from launching through a shell. */
const PLAIN_ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => /^\w+$/.test(name)))

function watch(command, args, { env, test = RUNNING_TEST, ...options } = {}) {
  const child = spawn(command, args, { ...options, env: { ...PLAIN_ENV, ...env } })
  const [out, err] = [[], []]
  child.stdout.on('data', chunk => out.push(chunk))
  child.stderr.on('data', chunk => err.push(chunk))
  child.stdin?.on('error', () => {})
  test.onTestFinished(() => void child.kill('SIGKILL'))
  const stdout = () => Buffer.concat(out).toString()
  const stderr = () => Buffer.concat(err).toString()
  const result = new Promise(resolve => {
    child.on('close', (code, signal) =>
      resolve({ code: code ?? signal, stdout: stdout(), stderr: stderr(), bytes: Buffer.concat(out) }),
    )
  })
  return { child, stdout, stderr, result }
}

export function startNode(script, args, options = {}) {
  return watch(process.execPath, [script, ...args], options)
}

/** Starts `batch` with its stdin left open. */
export function start(args, options) {
  return startNode(BIN, args, options)
}

/** Runs `batch` on this input. */
export function batch(args, input = '', options = {}) {
  const { child, result } = start(args, options)
  child.stdin.end(input)
  return result
}

/** Starts a bash script in which `batch` is the built command. */
export function startShell(script, options = {}) {
  const run = watch('bash', ['-c', `batch() { "$NODE" "$BIN" "$@"; }\n${script}`], {
    ...options,
    env: { NODE: process.execPath, BIN, ...options.env },
  })
  run.child.stdin.end()
  return run
}

export const shell = (script, options) => startShell(script, options).result

/** The lines `from` to `to`, as `seq` prints them. */
export function seq(to, from = 1) {
  return Array.from({ length: to - from + 1 }, (_, i) => `${from + i}\n`).join('')
}

export const sh = script => ['--', 'sh', '-c', script, 'sh']

/** Prints each batch on one line. */
export const JOIN = ['--', 'paste', '-sd', ' ', '-']

export const SOON = { timeout: 15_000, interval: 10 }

/** A folder to run in, with short ways to use its files. */
export function workspace(test = RUNNING_TEST) {
  const cwd = tempFolder(test)
  const TMPDIR = tempFolder(test)
  return {
    cwd,
    env: { TMPDIR },
    read: (name, encoding = 'utf8') =>
      existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), encoding) : '',
    write: (name, content) => writeFileSync(join(cwd, name), content),
    files: () => readdirSync(cwd).sort(),
    tempFiles: () => readdirSync(TMPDIR),
  }
}

/** A zombie, which a container may never reap, is not. */
export function isRunning(pid) {
  return /^[^Z]/.test(
    spawnSync('ps', ['-o', 'stat=', '-p', `${pid}`.trim()], { encoding: 'utf8' }).stdout.trim(),
  )
}

/** Runs a line of bash in a real terminal. Its stdin is the keyboard, and its stdout the screen. */
export function terminal(script, options = {}) {
  const command = `trap : INT; batch() { exec "$NODE" "$BIN" "$@"; }; ${script}`
  return watch('script', ['-qefc', command, '/dev/null'], {
    ...options,
    env: { NODE: process.execPath, BIN, SHELL: '/bin/bash', TERM: 'xterm', NO_COLOR: '', ...options.env },
  })
}
