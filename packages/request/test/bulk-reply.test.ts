import { bulkFailures } from '@batch/request/internal'
import { describe, expect, it } from 'vitest'

const reply = (body: unknown, more = {}) => ({
  status: 200,
  type: 'application/json',
  text: typeof body === 'string' ? body : JSON.stringify(body),
  redact: (text: string) => text.replaceAll('hunter2', '***'),
  ...more,
})

describe('a _bulk reply', () => {
  it.each([{}, { status: 207 }, { type: 'application/x-ndjson' }])('fails items of any action (%j)', more => {
    const items = [
      { index: { status: 201 } },
      { create: { status: 409, error: { type: 'conflict' } } },
      { update: { status: 404, error: 'no such document' } },
      { delete: { status: 200 } },
      { index: { status: 400 } },
    ]
    const failures = bulkFailures(reply({ errors: true, items }, more), 5)
    expect([...failures].map(([position, { message }]) => [position, message])).toEqual([
      [1, 'create failed with 409: conflict'],
      [2, 'update failed with 404: no such document'],
      [4, 'index failed with 400'],
    ])
  })

  it('gives the reason with its causes, and without credentials', () => {
    const error = { type: 'a', reason: 'no', caused_by: { type: 'b', reason: 'hunter2' } }
    expect(bulkFailures(reply({ items: [{ index: { status: 400, error } }] }), 1).get(0)).toMatchObject({
      message: 'index failed with 400: a: no, caused by b: ***',
      type: 'a',
    })
  })

  it.each([
    [400, false, false],
    [408, false, false],
    [429, true, true],
    [500, true, false],
    [503, true, true],
  ])('marks %i as retryable: %s, and overloaded: %s', (status, retryable, overloaded) => {
    const failures = bulkFailures(reply({ items: [{ index: { status } }] }), 1)
    expect(failures.get(0)).toMatchObject({ status, retryable, overloaded })
  })

  it('counts a delete of a missing document as done, but not one from a missing index', () => {
    const gone = { delete: { status: 404, result: 'not_found' } }
    const noIndex = { delete: { status: 404, error: { type: 'index_not_found_exception' } } }
    const filtered = { delete: { status: 404 } }
    expect([...bulkFailures(reply({ errors: true, items: [gone, noIndex, filtered] }), 3).keys()]).toEqual([
      1, 2,
    ])
    expect(bulkFailures(reply({ errors: false, items: [filtered] }), 1).size).toBe(0)
  })

  it.each([
    ['', /no list of items.*empty$/],
    ['<p>hunter2</p>', /no list of items.*<p>\*\*\*/],
    [{ errors: false }, /filter_path/],
    [{ items: [] }, /lists 0 items for the 1/],
    [{ items: [null] }, /no status/],
    [{ items: [{ index: { _id: 'a' } }] }, /no status/],
    [{ errors: true, items: [{ index: { status: 201 } }] }, /not for which/],
  ])('is refused for good where it is %j', (body, message) => {
    expect(() => bulkFailures(reply(body), 1)).toThrow(
      expect.objectContaining({ message: expect.stringMatching(message), retryable: false, bisect: false }),
    )
  })

  it('is not read if it broke off', () => {
    const broken = new Error('broke off')
    expect(() => bulkFailures(reply('{"items":[', { broken }), 1)).toThrow(broken)
  })
})
