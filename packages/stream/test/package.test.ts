import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { runScript } from '../../../testing/script.js'

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))

test('batches are typed as T[] wherever they are read', () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const result = spawnSync(process.execPath, [tsc, '-p', path('fixtures')], { encoding: 'utf8' })
  expect(result).toMatchObject({ stdout: '', status: 0 })
})

test('the web entry imports nothing from Node, and uses none of its globals', () => {
  const bundle = (entry: string) =>
    buildSync({
      entryPoints: [path(entry)],
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'browser',
      logLevel: 'silent',
      write: false,
    }).outputFiles[0]?.text
  expect(bundle('../src/web.ts')).toContain('BatchStream')
  expect(bundle('../src/web.ts')).not.toMatch(
    /(?<!globalThis\.)\b(Buffer|process|require|setImmediate)\b|node:/,
  )
  expect(() => bundle('../src/index.ts')).toThrow('node:stream')
})

const script = (body: string) => `import { batch } from '@batch/stream'
  const print = items => console.log(items.join())
  ${body}`

test('NODE_DEBUG=batch traces each batch and why it closed', () => {
  const code = script(
    `const stream = batch({ size: 2 }).resume(); stream.write(1); stream.write(2); stream.end(3)`,
  )
  expect(runScript(code, { NODE_DEBUG: 'batch' }).stderr.replace(/^BATCH \d+: /gm, '')).toBe(
    'batch 0: 2 items, closed by size\nbatch 1: 1 items, closed by end\n',
  )
  expect(runScript(code)).toMatchObject({ status: 0, stderr: '' })
})

test('promise 9: a waiting item keeps the process alive, and an ended or destroyed stream does not', () => {
  const result = runScript(
    script(`batch({ every: '60s' }).on('data', print).end(1)
    const destroyed = batch({ every: '60s' }).on('data', print)
    destroyed.write(2)
    destroyed.destroy()
    batch({ every: 50 }).on('data', print).write(3)`),
  )
  expect(result).toMatchObject({ status: 0, stdout: '1\n3\n', stderr: '' })
})

test('promise 10: what a listener throws on a timer is an uncaught exception', () => {
  const result = runScript(
    script(`batch({ every: 1 }).on('data', () => { throw new Error('disk full') }).write(1)`),
  )
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('Error: disk full') })
})
