import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'

const dir = fileURLToPath(new URL('..', import.meta.url))

test.each([
  "export { batchRequests, postJson, rateLimiter } from '@batch/request'",
  "export { batchRequests, postJson, rateLimiter } from '@batch/request/web'",
  "module.exports = require('@batch/request')",
])('a browser bundle needs nothing of Node: %s', contents => {
  const { outputFiles, warnings } = buildSync({
    stdin: { contents, resolveDir: dir },
    // Without this, the workspace's paths would lead to the source.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    platform: 'browser',
    format: 'esm',
    write: false,
  })
  expect(warnings).toEqual([])
  expect(outputFiles[0].text).toContain('application/x-ndjson')
  expect(outputFiles[0].text).not.toMatch(/\bBuffer\.from/)
})

test('an HttpError from the CommonJS copy is an instance of the ES one', () => {
  const script = `
    const cjs = require('@batch/request')
    const error = new cjs.HttpError('POST', new Response('', { status: 400 }), '')
    import('@batch/request').then(({ HttpError }) =>
      console.log(JSON.stringify([HttpError === cjs.HttpError, error instanceof HttpError, new Error() instanceof HttpError])))`
  expect(JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd: dir }))).toEqual([
    false,
    true,
    false,
  ])
})
