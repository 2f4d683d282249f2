import { type ChildProcess, execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fromCondaForge } from './conda-forge.js'
import { freePort } from './redis.js'

const START_TIMEOUT = 120_000
/** Set by `npm run test:databases`. Tests that start a server from conda-forge wait for it, so `npm test` downloads none. */
export const MAY_START_SERVERS: boolean = process.env.BATCH_OWN_SERVERS === '1'
const isRoot = process.getuid?.() === 0

/** A server of our own, on loopback, with a port and a folder that nothing else uses. */
export class OwnServer {
  readonly dir: string = mkdtempSync(join(tmpdir(), 'batch-server-'))
  #process: ChildProcess | undefined

  /** Resolves once the server has logged `ready`. */
  async start(program: string, args: string[], ready: string): Promise<void> {
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` }
    const server = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe'] })
    this.#process = server
    let log = ''
    await new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`${program} did not start:\n${log}`))
      setTimeout(fail, START_TIMEOUT).unref()
      server.on('error', reject).on('close', fail)
      const watch = (text: Buffer): void => {
        if (log.includes(ready)) return
        log += text
        if (log.includes(ready)) resolve(undefined)
      }
      server.stdout.on('data', watch)
      server.stderr.on('data', watch)
    })
  }

  /** Ends the server as a crash would, and keeps its folder. */
  async kill(): Promise<void> {
    if (this.#process?.kill('SIGKILL')) await once(this.#process, 'exit')
  }

  async remove(): Promise<void> {
    await this.kill()
    rmSync(this.dir, { recursive: true, force: true })
  }
}

/** Starts MySQL with an empty database, and gives its URL. */
export async function startMysql(server: OwnServer): Promise<string> {
  const mysqld = join(fromCondaForge('mysql-server', '8.4.2'), 'mysqld')
  const settings = [
    '--no-defaults',
    `--datadir=${join(server.dir, 'data')}`,
    `--tmpdir=${server.dir}`,
    '--secure-file-priv=NULL',
    // The X Plugin would listen on a fixed port of every interface.
    '--loose-mysqlx=OFF',
    '--skip-log-bin',
    '--innodb-use-native-aio=0',
    '--innodb-flush-log-at-trx-commit=0',
    ...(isRoot ? ['--user=root'] : []),
  ]
  execFileSync(mysqld, [...settings, '--initialize-insecure'], { stdio: 'pipe' })
  const init = join(server.dir, 'init.sql')
  writeFileSync(init, 'CREATE DATABASE test CHARACTER SET utf8mb4;\n')
  const port = await freePort()
  const listening = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${join(server.dir, 'socket')}`]
  await server.start(mysqld, [...settings, ...listening, `--init-file=${init}`], 'ready for connections')
  return `mysql://root@127.0.0.1:${port}/test`
}

/** Starts MongoDB on what its folder holds, and gives its URL. To start it again after a `kill`, pass the port that it had. */
export async function startMongo(server: OwnServer, port?: number): Promise<string> {
  const mongod = join(fromCondaForge('mongodb', '8.0.23'), 'mongod')
  port ??= await freePort()
  const listening = ['--bind_ip=127.0.0.1', `--port=${port}`, '--nounixsocket']
  const settings = [`--dbpath=${server.dir}`, '--wiredTigerCacheSizeGB=0.25']
  await server.start(mongod, [...settings, ...listening], 'Waiting for connections')
  return `mongodb://127.0.0.1:${port}/test`
}

/** Starts OpenSearch as a single node that refuses requests of more than 6 MiB, and gives its URL. */
export async function startOpenSearch(server: OwnServer): Promise<string> {
  const installed = join(fromCondaForge('opensearch', '3.5.0'), '..')
  // OpenSearch refuses to run as root. Another user may be unable to read the checkout, and so gets a copy.
  const prefix = isRoot ? join(server.dir, 'installed') : installed
  if (isRoot) execFileSync('cp', ['-a', installed, prefix])
  const home = join(prefix, 'libexec/opensearch')
  const config = join(server.dir, 'config')
  // The package leaves out this empty folder, which the server looks for.
  mkdirSync(join(home, 'plugins'), { recursive: true })
  cpSync(join(home, 'config'), config, { recursive: true })
  const java = ['-Xms384m', '-Xmx384m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1']
  writeFileSync(join(config, 'jvm.options'), [...java, '-javaagent:agent/opensearch-agent.jar'].join('\n'))
  const port = await freePort()
  const settings = [
    'network.host: 127.0.0.1',
    `http.port: ${port}`,
    'transport.port: 0',
    'discovery.type: single-node',
    `path.data: ${join(server.dir, 'data')}`,
    `path.logs: ${join(server.dir, 'logs')}`,
    'cluster.routing.allocation.disk.threshold_enabled: false',
    'indices.breaker.total.use_real_memory: false',
    'http.max_content_length: 6mb',
  ]
  writeFileSync(join(config, 'opensearch.yml'), settings.join('\n'))
  const variables = [
    `OPENSEARCH_JAVA_HOME=${join(prefix, 'lib/jvm')}`,
    `OPENSEARCH_PATH_CONF=${config}`,
    `OPENSEARCH_TMPDIR=${server.dir}`,
  ]
  if (isRoot) execFileSync('chown', ['-hR', 'nobody', server.dir])
  const asUser = isRoot ? ['setpriv', '--reuid=nobody', '--regid=nogroup', '--clear-groups'] : []
  await server.start(
    'env',
    [`--chdir=${server.dir}`, ...variables, ...asUser, join(home, 'bin/opensearch')],
    'indices into cluster_state',
  )
  return `http://127.0.0.1:${port}`
}

/** Starts PgBouncer in transaction mode before the server at `url`, and gives the URL that leads through it. */
export async function startPgBouncer(server: OwnServer, url: string): Promise<string> {
  const { hostname, port: serverPort, username, password } = new URL(url)
  const port = await freePort()
  const [settings, users] = [join(server.dir, 'pgbouncer.ini'), join(server.dir, 'users')]
  const lines = [
    '[databases]',
    `* = host=${hostname} port=${serverPort || 5432}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = trust',
    `auth_file = ${users}`,
    'pool_mode = transaction',
    // By default a client mostly finds its session as it left it, which would hide any reliance on that.
    'server_reset_query_always = 1',
    'default_pool_size = 40',
    'max_client_conn = 200',
    'server_login_retry = 0',
  ]
  writeFileSync(settings, `${lines.join('\n')}\n`)
  writeFileSync(users, `"${decodeURIComponent(username)}" "${decodeURIComponent(password)}"\n`)
  // PgBouncer refuses to run as root, and the user that it becomes must be able to read its files.
  if (isRoot) chmodSync(server.dir, 0o755)
  await server.start('pgbouncer', [...(isRoot ? ['--user=nobody'] : []), settings], 'process up')
  return Object.assign(new URL(url), { host: `127.0.0.1:${port}` }).href
}
