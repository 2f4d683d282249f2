import { test } from 'vitest'
import { expectToOutliveKills } from './helpers.js'

test('thirty kills in a row lose nothing that was added', () => expectToOutliveKills(30), 300_000)
