import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { root } from '../scripts/workspace.js'

/** The files that a real process runs in loading a built entry, when it starts in the named package's folder. */
export function filesLoadedBy(way: 'import' | 'require', entry: string, from: string): string[] {
  // The debugger hears of every script, whichever module system has loaded it.
  const script = `
    const session = new (require('node:inspector').Session)()
    const urls = []
    session.connect()
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url))
    session.post('Debugger.enable')
    Promise.resolve(${way}(${JSON.stringify(entry)})).then(() => console.log(JSON.stringify(urls)))`
  const cwd = join(root, 'packages', from)
  const urls: string[] = JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' }))
  return urls.filter(url => url.startsWith('file:'))
}

export const isOfCommand = (file: string): boolean => /\/(packages\/cli|node_modules\/commander)\//.test(file)
