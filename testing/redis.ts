import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** A redis-server of our own, on loopback, with its append-only file on. */
export class OwnRedis {
  url = ''
  process: ChildProcess | undefined

  readonly #dir = mkdtempSync(join(tmpdir(), 'batch-redis-'))
  readonly #settings: string[]
  #port = 0

  constructor(settings: string[] = []) {
    this.#settings = settings
  }

  /** Starts it, or starts it again with its data. */
  async start(): Promise<this> {
    this.#port ||= await freePort()
    this.url = `redis://127.0.0.1:${this.#port}`
    const args = [
      '--bind',
      '127.0.0.1',
      '--port',
      `${this.#port}`,
      '--dir',
      this.#dir,
      '--save',
      '',
      '--appendonly',
      'yes',
    ]
    const server = spawn('redis-server', [...args, ...this.#settings], {
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    this.process = server
    let log = ''
    await new Promise((resolve, reject) => {
      server.on('error', reject).on('exit', () => reject(new Error(`redis-server has ended:\n${log}`)))
      server.stdout.on('data', text => {
        log += text
        if (log.includes('Ready to accept connections')) resolve(undefined)
      })
    })
    return this
  }

  async kill(): Promise<void> {
    const server = this.process
    this.process = undefined
    if (server?.kill('SIGKILL')) await once(server, 'exit')
  }

  /** Starts it again as one that has lost its data. */
  async restartEmpty(): Promise<void> {
    await this.kill()
    for (const name of readdirSync(this.#dir)) rmSync(join(this.#dir, name), { recursive: true })
    await this.start()
  }

  async remove(): Promise<void> {
    await this.kill()
    rmSync(this.#dir, { recursive: true, force: true })
  }
}
