import { fileURLToPath } from 'node:url'
import { startNode, workspace } from '../../cli/test/harness.js'

export const BIN = fileURLToPath(new URL('../dist/bin/batch-script.cjs', import.meta.url))

/** A folder with these files, in which to run the command. */
export function folderWith(files, env = {}) {
  const space = workspace()
  for (const [name, text] of Object.entries(files)) space.write(name, text)
  const start = (...args) => startNode(BIN, args, { cwd: space.cwd, env: { BATCH_SCRIPT_TOKEN: '', ...env } })
  function run(args, input = '') {
    const { child, result } = start(...args)
    child.stdin.end(input)
    return result
  }
  return { ...space, start, run }
}
