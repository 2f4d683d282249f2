import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'

test.each([
  ['postgres', ['pg', 'pg-copy-streams']],
  ['mysql', []],
  ['sqlite', []],
  ['mongodb', []],
  ['sqs', ['@aws-sdk/client-sqs']],
  ['kinesis', ['@aws-sdk/client-kinesis']],
  ['dynamodb', ['@aws-sdk/client-dynamodb']],
  ['xlsx', ['saxes', 'yauzl', 'yazl']],
])('/%s loads no other driver', (subpath, own) => {
  const script = `require('@batch/connect/${subpath}'); console.log(Object.keys(require.cache).join())`
  const files = execFileSync(process.execPath, ['-e', script], {
    cwd: join(import.meta.dirname, '..'),
    encoding: 'utf8',
  })
  const drivers = ['better-sqlite3', 'mongodb', 'mysql2', 'pg', 'pg-copy-streams', 'saxes', 'yauzl', 'yazl']
  const clients = ['sqs', 'kinesis', 'dynamodb'].map(name => `@aws-sdk/client-${name}`)
  expect([...drivers, ...clients].filter(name => files.includes(`node_modules/${name}/`))).toEqual(own)
})
