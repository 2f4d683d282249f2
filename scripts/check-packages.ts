// Runs publint and are-the-types-wrong on the packages as they would be published.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pack } from './pack.js'
import { root } from './workspace.js'

function check(name: string, tool: string, args: string[]): void {
  const { status, error, stdout, stderr } = spawnSync(join(root, 'node_modules/.bin', tool), args)
  if (error) throw error
  console.log(`${name}: ${tool} ${status === 0 ? 'passed' : `failed\n${stdout}${stderr}`}`)
  if (status !== 0) process.exitCode = 1
}

const dir = mkdtempSync(join(tmpdir(), 'batch-check-'))
try {
  for (const { manifest, tarball } of pack(dir)) {
    check(manifest.name, 'publint', ['run', tarball, '--strict'])
    check(manifest.name, 'attw', [tarball, '--no-definitely-typed'])
  }
} finally {
  rmSync(dir, { recursive: true, force: true })
}
