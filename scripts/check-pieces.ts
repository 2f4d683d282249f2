// Installs each package alone into an empty project, by the README's command, and sees what has come with it.
import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { findPackages, root, shortName } from './workspace.js'

/** Written out, so that a new dependency between packages is a decision. */
const SIBLINGS: Record<string, string> = {
  cli: 'core csv request spool text writer',
  connect: 'core csv request text writer',
  core: '',
  csv: 'core text',
  flow: 'core text',
  queue: 'cli core csv request spool text writer',
  request: 'core writer',
  script: 'cli core csv flow request spool text writer',
  spool: 'core',
  stream: 'core text',
  text: '',
  writer: 'core',
}

// Stands for the registry of the scope.
const asked: (string | undefined)[] = []
const registry = createServer((request, response) => {
  asked.push(request.url)
  response.writeHead(404).end()
})
await once(registry.listen(0, '127.0.0.1').unref(), 'listening')
const { port } = registry.address() as AddressInfo

for (const { manifest } of findPackages()) {
  const name = shortName(manifest.name)
  const cwd = mkdtempSync(join(tmpdir(), 'batch-piece-'))
  const run = (program: string, ...args: string[]): Promise<unknown> =>
    promisify(execFile)(program, args, { cwd })
  try {
    writeFileSync(join(cwd, '.npmrc'), `@batch:registry=http://127.0.0.1:${port}/\n`)
    await run(join(root, 'scripts/install'), name)
    await run('npm', 'ci', '--no-audit')
    assert.deepEqual(asked, [], `${name} asks a registry for @batch`)
    const siblings = readdirSync(join(cwd, 'node_modules/@batch')).filter(each => each !== name)
    assert.equal(siblings.join(' '), SIBLINGS[name], `what comes with ${name}`)
    const entry = name === 'connect' ? '@batch/connect/sqlite' : manifest.name
    await run(process.execPath, '--eval', `require('${entry}'), import('${entry}')`)
    for (const command of Object.keys(manifest.bin ?? {}))
      await run(join(cwd, 'node_modules/.bin', command), '--help')
    console.log(`install: ${name} works, with ${siblings.join(', ') || 'no sibling'}`)
  } finally {
    rmSync(cwd, { recursive: true, force: true })
  }
}
