import { expect, test } from 'vitest'
import { runScript } from '../../../testing/script.js'

const script = (body: string) => `import { batchWriter } from '@batch/writer'
  const print = items => console.log(items.join())
  ${body}`

test('NODE_DEBUG=batch traces each batch and why it closed', () => {
  const code = script(
    `const writer = batchWriter(print, { size: 2 }); writer.write(1); writer.write(2); writer.end(3)`,
  )
  expect(runScript(code, { NODE_DEBUG: 'batch' }).stderr.replace(/^BATCH \d+: /gm, '')).toBe(
    'batch 0: 2 items, closed by size\nbatch 1: 1 items, closed by end\n',
  )
  expect(runScript(code)).toMatchObject({ status: 0, stdout: '1,2\n3\n', stderr: '' })
})

test('promise 9: a waiting item keeps the process alive, and an ended or destroyed writer does not', () => {
  const result = runScript(
    script(`batchWriter(print, { every: '60s', timeout: '60s' }).end(1)
    const destroyed = batchWriter(print, { every: '60s' })
    destroyed.write(2)
    destroyed.destroy()
    batchWriter(print, { every: 50 }).write(3)`),
  )
  expect(result).toMatchObject({ status: 0, stdout: '1\n3\n', stderr: '' })
})

test('promise 10: a failure that nobody listens for ends the process', () => {
  const result = runScript(
    script(`batchWriter(() => { throw new Error('disk full') }, { every: 1 }).write(1)`),
  )
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('1 failed and 0 unsent: disk full'),
  })
})
