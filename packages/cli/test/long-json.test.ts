import fc from 'fast-check'
import { expect, test } from 'vitest'
import { checkJson } from '../src/records/json-text.js'
import { batch, sh } from './harness.js'

const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=32' } }
const VALUES = `[${'{},'.repeat(1e6)}${'['.repeat(1e5)}${']'.repeat(1e5)}]`
const LINE = `{"values":${VALUES},"user":{"id":12345678901234567890}}`

test.each([
  [['--jsonl'], 'wc -c', `${LINE.length + 2}`],
  [['--jsonl', '--send', 'user.id'], 'cat', '[12345678901234567890]'],
  [['--key-field', 'user.id'], 'echo $BATCH_KEY', '12345678901234567890'],
])('a line whose values would not fit in the heap passes: %j', async (flags, script, printed) => {
  const { code, stdout } = await batch([...flags, ...sh(script)], `${LINE}\n`, SMALL_HEAP)
  expect([code, stdout.trim()]).toEqual([0, printed])
})

test.each([
  [['--jsonl'], `${LINE}}`, 'line 1 is not valid JSON'],
  [['--key-field', 'user.id'], LINE.slice(0, -1), 'line 1 is not valid JSON'],
  [['--key-field', 'values'], LINE, 'line 1 has a key of more than'],
])('a long line can still be bad: %j %#', async (flags, line, message) => {
  const { code, stderr } = await batch([...flags, '--', 'cat'], `${line}\n`, SMALL_HEAP)
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)])
})

test('the check of a long line takes just what JSON.parse takes', () => {
  const passes = (check, text) => {
    try {
      check(text)
      return true
    } catch {
      return false
    }
  }
  const insert = fc.constantFrom('', 'null', '""', '\u00a0', '\t', ...'[]{},:"\\ 01.e-+')
  const property = fc.property(
    fc.json({ maxDepth: 3 }),
    fc.nat(),
    fc.nat(2),
    insert,
    (json, place, cut, added) => {
      const at = place % (json.length + 1)
      const text = json.slice(0, at) + added + json.slice(at + cut)
      expect(passes(checkJson, text)).toBe(passes(JSON.parse, text))
    },
  )
  fc.assert(property, { seed: 1, numRuns: 5000 })
})
