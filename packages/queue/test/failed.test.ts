import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { batchQueue } from '@batch/queue'
import { expect, onTestFinished, test } from 'vitest'
import { describeWith, program } from '../../../testing/services.js'
import { seq } from '../../cli/test/harness.js'
import { addRaw } from './raw.js'
import { BIN, ownRedis, queueIn } from './subcommands.js'

await describeWith(program('redis-server'), () => {
  test('failed items are listed with their own reasons, and stay', async () => {
    const { url } = await ownRedis()
    const command = queueIn(url)
    const queue = batchQueue(command.name, { redis: url })
    onTestFinished(() => queue.close())
    await queue.enqueue(['a', 'b', { c: 1 }], { key: 'k' })
    await addRaw(url, command.name, { version: 99 })
    const refuse = (_, { fail }) => {
      fail(0, new Error('too short'))
      fail(2, new Error('no text'))
    }
    await queue.work(refuse, { untilEmpty: true }).done

    const listed = []
    for await (const batch of queue.listFailed()) listed.push(batch)
    expect(listed).toMatchObject([
      { index: 0, key: 'k', items: ['a', { c: 1 }], reasons: ['too short', 'no text'] },
      { index: 1, items: [] },
    ])
    const { stdout } = await command.run('failed')
    expect(
      stdout
        .trim()
        .split('\n')
        .map(line => JSON.parse(line)),
    ).toEqual([
      { batch: 0, text: 'a', error: 'too short' },
      { batch: 0, text: '{"c":1}', error: 'no text' },
      { batch: 1, error: expect.stringContaining('format version 99') },
    ])
    expect((await queue.status()).failed).toBe(2)
  })

  test.each([1, 150])(
    'an export of %i batches into head removes none, and into sort all',
    async count => {
      const { url } = await ownRedis()
      const command = queueIn(url)
      await command.push(seq(count * 5), '--size', '5')
      const queue = batchQueue(command.name, { redis: url })
      onTestFinished(() => queue.close())
      await queue.work(() => Promise.reject(new Error('no')), { untilEmpty: true }).done
      const exportInto = async reader => {
        const words = [process.execPath, BIN, 'export', command.name, '--redis', url]
        const { stdout } = await promisify(execFile)('sh', ['-c', `"$@" | ${reader}`, 'sh', ...words])
        return [stdout, (await queue.status()).failed]
      }
      expect(await exportInto('head -n 3')).toEqual([seq(3), count])
      expect(await exportInto('sort -n')).toEqual([seq(count * 5), 0])
    },
    30_000,
  )
})
