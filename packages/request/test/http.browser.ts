import { batchRequests, HttpError, postJson, rateLimiter } from '@batch/request/web'
import { expect, test } from 'vitest'

test('requests made together are one post, and each caller gets its own result', async () => {
  const echo = batchRequests(postJson('/api/echo'), { rate: rateLimiter('100/s') })
  expect(await Promise.all([echo.request('a'), echo.request('é')])).toEqual([
    { item: 'a', batch: ['a', 'é'] },
    { item: 'é', batch: ['a', 'é'] },
  ])
})

test('a 503 is retried', async () => {
  const echo = batchRequests(postJson(`/api/busy?${crypto.randomUUID()}`), {
    retry: { retries: 1, delay: 0 },
  })
  expect(await echo.request(1)).toEqual({ item: 1, batch: [1] })
  expect(echo.stats.retries).toBe(1)
})

test('a redirect is an error that says so, though the browser hides its status', async () => {
  const error = await postJson('/api/moved')([1]).catch(error => error)
  expect(error).toBeInstanceOf(HttpError)
  expect(error).toMatchObject({ status: 0, retryable: false, bisect: false })
  expect(error.message).toBe(`POST ${location.origin} answered with a redirect`)
})

test('a login in the URL is sent, and blanked in errors', async () => {
  const post = postJson(`${location.origin.replace('//', '//me:hunter2@')}/api/refuse`)
  await expect(post([1])).rejects.toMatchObject({ status: 401, body: 'no: ***' })
})

test('an abort keeps its reason', async () => {
  await expect(postJson('/api/echo', { signal: AbortSignal.abort('stop') })([1])).rejects.toBe('stop')
})
