import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { build, type Plugin } from 'esbuild'
import { readManifest, root, sourceAliases } from '../workspace.js'

/** What a self-contained command loads only when it is asked to, each from a file beside it. */
export const LAZY: Record<string, string> = {
  '@batch/connect/internal': 'connect.cjs',
  '@batch/csv/internal': 'csv.cjs',
  '@batch/request/internal': 'request.cjs',
  '@batch/spool/internal': 'spool.cjs',
  'http-proxy-agent': 'http-proxy-agent.cjs',
  'https-proxy-agent': 'https-proxy-agent.cjs',
  'proxy-from-env': 'proxy-from-env.cjs',
  jschardet: 'jschardet.cjs',
  mysql2: 'mysql2.cjs',
  pg: 'pg.cjs',
}

const workspaceSource: Plugin = {
  name: 'workspace-source',
  setup({ onResolve }) {
    onResolve({ filter: /^[@\w]/ }, ({ path, kind }) =>
      kind === 'dynamic-import' && LAZY[path] ? { path: `./${LAZY[path]}`, external: true } : undefined,
    )
    for (const { find, replacement } of sourceAliases) {
      onResolve({ filter: find }, ({ path }) => ({
        path: path.replace(find, replacement),
        sideEffects: false,
      }))
    }
  },
}

/** A command as one CommonJS file. With `selfContained`, its dependencies are in that file too. */
export async function bundle(entry: string, { selfContained }: { selfContained: boolean }): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: root,
    // Where the entries of other people's packages are found.
    nodePaths: ['cli', 'connect', 'csv'].map(name => join(root, 'packages', name, 'node_modules')),
    // pg asks for these only where it is told to, or runs elsewhere.
    external: ['pg-native', 'pg-cloudflare'],
    tsconfig: 'tsconfig.base.json',
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // `import()` would start the whole module loader.
    supported: { 'dynamic-import': !selfContained },
    // Node reads all of the file at every start.
    minify: selfContained,
    lineLimit: 200,
    packages: selfContained ? 'bundle' : 'external',
    plugins: selfContained ? [workspaceSource] : [],
    logLevel: 'silent',
    logOverride: { 'empty-import-meta': 'error' },
    metafile: true,
    write: false,
  })
  const code = outputFiles.map(file => file.text.replace(/^#!.*\n/, '')).join('')
  return ['#!/usr/bin/env node\n', code, ...thirdPartyDirs(Object.keys(metafile.inputs)).map(notice)].join('')
}

function thirdPartyDirs(inputs: string[]): string[] {
  const dirs = inputs.flatMap(input => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [])
  return [...new Set(dirs)].sort().map(dir => resolve(root, dir))
}

/** The text of its own file, or else the last section of the README, where that is the licence. */
function licenceOf(dir: string): string | undefined {
  const read = (name: RegExp): string | undefined => {
    const file = readdirSync(dir).find(file => name.test(file))
    return file && readFileSync(join(dir, file), 'utf8')
  }
  return (
    read(/^(licen[cs]e|copying)/i) ?? /^#+ licen[cs]e$(.*copyright.*)/ims.exec(read(/^readme/i) ?? '')?.[1]
  )
}

function notice(dir: string): string {
  const { name, version } = readManifest(dir)
  const licence = licenceOf(dir)?.trim().replaceAll('*/', '* /')
  if (!licence) throw new Error(`Cannot bundle ${name}: it has no licence to carry along`)
  return `\n/*! This file includes ${name} ${version}, under this licence:\n\n${licence}\n*/\n`
}
