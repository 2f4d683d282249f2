import { basename, dirname } from 'node:path'

/** A seeded source of whole numbers below a limit. */
export function seeded(seed) {
  let state = seed + 1
  return limit => {
    state = (state * 48_271) % 2_147_483_647
    return state % limit
  }
}

const failure = code => Object.assign(new Error(code), { code })
const overwrite = (data, text, at) => data.slice(0, at).padEnd(at, '\0') + text + data.slice(at + text.length)

/** `names` is what a process sees and `synced` what is sure to outlive a power cut, as are a node's `data` and `synced`. */
export const emptyDisk = () => ({ names: new Map(), synced: new Map() })

/** Each name and each file's unsynced change may be kept or lost, whatever becomes of the others. */
export function afterPowerCut(disk, random) {
  const { names, synced } = structuredClone(disk)
  const kept = new Map([...synced, ...names].filter(([path]) => (random(2) ? names : synced).has(path)))
  for (const path of kept.keys()) if (names.has(dirname(path)) && !kept.has(dirname(path))) kept.delete(path)
  for (const node of kept.values()) {
    const part = node.data.slice(0, random(node.data.length + 1))
    const torn = overwrite(node.synced, part, 0)
    node.data = [node.synced, node.synced, node.data, torn, torn.padEnd(node.data.length, '\0')][random(5)]
    node.synced = node.data
  }
  return { names: kept, synced: new Map(kept) }
}

/**
 * `onStep` is called before each change and in the middle of each append, and `onLook` before every other operation.
 * They may return the code of an error, or a promise, which freezes the operation.
 */
export const model = {
  disk: emptyDisk(),
  onStep: (_name): unknown => undefined,
  onLook: (_name): unknown => undefined,
}

async function step(name, hook = model.onStep) {
  const code = await hook(name)
  if (code) throw failure(code)
}

const look = name => step(name, model.onLook)

function find(path) {
  const node = model.disk.names.get(path)
  if (!node) throw failure('ENOENT')
  return node
}

function create(path) {
  model.disk.names.set(path, { data: '', synced: '' })
  return path
}

const handleOf = (node, path) => ({
  close: () => look('close'),
  readFile: () => look('readFile').then(() => Buffer.from(node.data, 'latin1')),
  async read(buffer, at, length, position) {
    await look('read')
    return { buffer, bytesRead: buffer.write(node.data.slice(position, position + length), at, 'latin1') }
  },
  async write(buffer, at, length, position) {
    await step(`write ${path}`)
    // A kill cannot tear a write within a page that the file has already.
    const bytesWritten = !at && position >= node.data.length ? Math.ceil(length * 0.6) : length
    node.data = overwrite(node.data, buffer.toString('latin1', at, at + bytesWritten), position)
    return { bytesWritten }
  },
  async truncate(size) {
    await step('truncate')
    node.data = node.data.slice(0, size)
  },
  async datasync() {
    await step(`datasync ${path}`)
    node.synced = node.data
  },
})

const folderHandleOf = folder => ({
  close: () => look('close'),
  async sync() {
    await step('sync')
    const { names, synced } = model.disk
    for (const path of synced.keys()) if (dirname(path) === folder) synced.delete(path)
    for (const [path, node] of names) if (dirname(path) === folder) synced.set(path, node)
  },
})

/** As much of node:fs/promises as the spool uses. */
export const fileSystem = {
  mkdir: async path => (model.disk.names.has(path) ? undefined : create(path)),
  stat: path => look('stat').then(() => ({ size: find(path).data.length })),
  async readdir(folder) {
    await look('readdir')
    return [...model.disk.names.keys()].filter(path => dirname(path) === folder).map(path => basename(path))
  },
  async open(path, flags) {
    await look('open')
    if (!basename(path).includes('v1-')) return folderHandleOf(path)
    if (flags === 'wx' && model.disk.names.has(path)) throw failure('EEXIST')
    if (flags === 'w' || (!['r', 'r+'].includes(flags) && !model.disk.names.has(path))) {
      await step('create')
      create(path)
    }
    return handleOf(find(path), path)
  },
  async link(from, to) {
    await step('link')
    if (model.disk.names.has(to)) throw failure('EEXIST')
    model.disk.names.set(to, find(from))
  },
  async unlink(path) {
    await step('unlink')
    if (!model.disk.names.delete(path)) throw failure('ENOENT')
  },
  async rm(path) {
    await step('rm')
    model.disk.names.delete(path)
  },
}
