// Runs connect's tests on other servers (MySQL, MongoDB, OpenSearch, and PostgreSQL behind PgBouncer), and then with the
// oldest drivers that its peer ranges allow. Usage: tsx scripts/test-databases.ts [servers] [search] [drivers]
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { POSTGRES_URL } from '../testing/addresses.js'
import {
  OwnServer,
  startMongo,
  startMysql,
  startOpenSearch,
  startPgBouncer,
} from '../testing/own-databases.js'
import { readManifest, root } from './workspace.js'

const connect = join(root, 'packages/connect')

/** Tests that keep a temporary table or a setting between transactions, which PgBouncer does not allow. */
const NEED_A_SESSION = ['by INSERT into a view', 'with a search path']
/** Tests that count on what only a later driver does: learn a server's limits early, and keep a key `__proto__`. */
const NEED_A_LATER_DRIVER = ['though the driver splits the batch', 'values have the types that pg gives']

/** Installs packages apart from the workspace, once, and gives their node_modules. */
function install(specs: string[]): string {
  const folder = join(root, 'node_modules/.cache', specs.join('+'))
  const stamp = join(folder, 'installed')
  if (!existsSync(stamp)) {
    const flags = ['--ignore-scripts', '--no-save', '--no-package-lock', '--no-audit', '--no-fund']
    execFileSync('npm', ['install', '--prefix', folder, ...flags, ...specs], { stdio: 'inherit' })
    writeFileSync(stamp, '')
  }
  return join(folder, 'node_modules')
}

/** Runs the test files whose paths in packages/ start with one of these, but for the tests whose names hold one of `except`. */
async function runTests(paths: string[], except: string[], env: Record<string, string>): Promise<void> {
  const files = paths.map(path => `packages/${path}`)
  // These tests mostly wait for a server, so two at once suit even a small machine.
  const flags = ['--maxWorkers=2']
  if (except.length) flags.push(`--testNamePattern=^(?!.*(${except.join('|')}))`)
  const vitest = spawn(join(root, 'node_modules/.bin/vitest'), ['run', ...flags, ...files], {
    cwd: root,
    env: { ...process.env, BATCH_REQUIRE_SERVICES: '1', BATCH_OWN_SERVERS: '1', ...env },
    stdio: 'inherit',
  })
  const [code] = await once(vitest, 'exit')
  if (code !== 0) process.exitCode = 1
}

const DATABASE_TESTS = ['mysql', 'postgres', 'mongodb'].map(name => `connect/test/${name}`)

const servers: OwnServer[] = []

/** A server that is removed when the run ends, however it ends. */
function ownServer(): OwnServer {
  const server = new OwnServer()
  servers.push(server)
  return server
}

const removeServers = (): Promise<unknown> => Promise.all(servers.splice(0).map(server => server.remove()))

async function onOtherServers(): Promise<void> {
  console.log('On MySQL and MongoDB, and through PgBouncer')
  await runTests(DATABASE_TESTS, NEED_A_SESSION, {
    MYSQL_URL: await startMysql(ownServer()),
    MONGODB_URL: await startMongo(ownServer()),
    POSTGRES_URL: await startPgBouncer(ownServer(), POSTGRES_URL),
  })
}

async function onOpenSearch(): Promise<void> {
  console.log('On OpenSearch')
  await runTests(['connect/test/elasticsearch', 'cli/test/recipes'], [], {
    ELASTICSEARCH_URL: await startOpenSearch(ownServer()),
  })
}

async function withOldestDrivers(): Promise<void> {
  const specs = Object.entries(readManifest(connect).peerDependencies ?? {})
    // Another version of this one would take minutes to compile.
    .filter(([name]) => name !== 'better-sqlite3')
    // These are no drivers of the servers that run here.
    .filter(([name]) => !name.startsWith('@aws-sdk/'))
    .map(([name, range]) => `${name}@${/\d+\.\d+\.\d+/.exec(range)?.[0]}`)
  console.log(`With ${specs.join(', ')}`)
  await runTests(DATABASE_TESTS, NEED_A_LATER_DRIVER, {
    BATCH_DRIVERS: install(specs),
    MONGODB_URL: await startMongo(ownServer()),
  })
}

const stages = { servers: onOtherServers, search: onOpenSearch, drivers: withOldestDrivers }
const asked = process.argv.slice(2)
for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => removeServers().then(() => process.exit(1)))
for (const [name, stage] of Object.entries(stages))
  if (!asked.length || asked.includes(name)) await stage().finally(removeServers)
