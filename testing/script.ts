import { type SpawnSyncReturns, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { root } from '../scripts/workspace.js'

/** Runs a script that imports the packages' source, in a real process. One that hangs has no status. */
export function runScript(contents: string, env: NodeJS.ProcessEnv = {}): SpawnSyncReturns<string> {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: root },
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    platform: 'node',
    write: false,
  })
  return spawnSync(process.execPath, {
    input: outputFiles[0]?.text,
    env: { ...process.env, NODE_DEBUG: '', ...env },
    encoding: 'utf8',
    timeout: 30_000,
  })
}
