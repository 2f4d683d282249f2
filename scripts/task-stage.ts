import { type ChildProcess, execFileSync, spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { transformSync } from 'esbuild'
import { AMQP_URL, POSTGRES_URL } from '../testing/addresses.js'

export interface Run {
  ended: Promise<{ code: number | null; stdout: string; stderr: string }>
  /** Kills the whole pipeline, as a crash would. */
  kill(): void
}

/** What a task runs in: an empty folder inside an install, with a server or a database schema if it asks for one. */
export class Stage {
  readonly #dir: string
  readonly #env: NodeJS.ProcessEnv
  readonly #cleanUps: (() => unknown)[] = []

  constructor(install: string) {
    this.#dir = mkdtempSync(join(install, 'task-'))
    this.#env = { ...process.env, PATH: `${join(install, 'node_modules/.bin')}:${process.env.PATH}` }
  }

  write(name: string, content: string, flag = 'w'): void {
    writeFileSync(join(this.#dir, name), content, { flag })
  }

  read(name: string): Buffer {
    return readFileSync(join(this.#dir, name))
  }

  files(): string[] {
    return readdirSync(this.#dir).sort()
  }

  /** Starts a server, which the task finds in `URL`. */
  async serve(answer: (body: string, response: ServerResponse) => void): Promise<void> {
    const server = createServer((request, response) => {
      // A request breaks off when its task is killed.
      text(request).then(
        body => answer(body, response),
        () => response.destroy(),
      )
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    this.#env.URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
    this.#cleanUps.push(() => server.close())
  }

  /** Names a queue of RabbitMQ, which the task finds in `QUEUE` and `AMQP_URL`. */
  nameQueue(): void {
    this.#env.AMQP_URL = AMQP_URL
    this.#env.QUEUE = `task-${randomUUID()}`
  }

  /** Makes a schema, which the task reaches through `DATABASE_URL`. */
  createSchema(definitions: string): void {
    const schema = `task_${randomUUID().replaceAll('-', '')}`
    this.#env.DATABASE_URL = POSTGRES_URL
    this.#env.PGOPTIONS = `-c search_path=${schema} -c client_min_messages=warning`
    this.sql(`CREATE SCHEMA ${schema}; ${definitions}`)
    this.#cleanUps.push(() => this.sql(`DROP SCHEMA ${schema} CASCADE`))
  }

  sql(statement: string): string {
    return execFileSync('psql', ['-XqAt', POSTGRES_URL, '-c', statement], {
      env: this.#env,
      encoding: 'utf8',
    }).trim()
  }

  shell(code: string): Run {
    return this.#start('sh', ['-c', code])
  }

  node(code: string): Run {
    this.write('task.mjs', transformSync(code, { loader: 'ts' }).code)
    return this.#start(process.execPath, ['task.mjs'])
  }

  clear(): void {
    for (const cleanUp of this.#cleanUps.reverse()) cleanUp()
  }

  #start(program: string, args: string[]): Run {
    const child = spawn(program, args, {
      cwd: this.#dir,
      env: this.#env,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    })
    const kill = (): void => killGroup(child)
    const watchdog = setTimeout(kill, 120_000).unref()
    this.#cleanUps.push(kill, () => clearTimeout(watchdog))
    const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)])
    return { kill, ended: ended.then(([[code], stdout, stderr]) => ({ code, stdout, stderr })) }
  }
}

function killGroup({ pid, exitCode, signalCode }: ChildProcess): void {
  if (pid && exitCode === null && signalCode === null) process.kill(-pid, 'SIGKILL')
}
