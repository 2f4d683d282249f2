import { test } from 'vitest'
import { killLoop } from './kill-loop.js'

test('forty kills lose no stored line, and garble none', () => killLoop(40), 300_000)
