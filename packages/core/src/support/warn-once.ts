import { nodeProcess } from './host.js'

const warned = new Set<string>()

/** Once in a process, since a loader may be made for every request. */
export function warnOnce(message: string): void {
  if (!warned.has(message)) (nodeProcess()?.emitWarning ?? console.warn)(message)
  warned.add(message)
}
