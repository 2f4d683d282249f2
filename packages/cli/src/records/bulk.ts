import { EXIT, Fatal } from '../process/exit.js'
import type { Format } from './format.js'
import { recordsOf, type Span, textOf } from './span.js'

const NEWLINE = 10
const ACTION_START = /^\s*\{\s*"(index|create|update|delete)"\s*:\s*\{/
const ACTION_FIELD =
  /^(_(index|id|type|source|routing)|routing|pipeline|version(_type)?|if_(seq_no|primary_term)|retry_on_conflict|require_(alias|data_stream)|dynamic_templates)$/

/**
 * Takes only records that are one action of a `_bulk` request each, since the reply is matched to them by position.
 * Any other ends the input, even under `--keep-going`: after it, nobody can tell an action from a document.
 */
export function bulkFormat(format: Format): Format {
  return {
    ...format,
    validate,
    admit(record) {
      validate(record)
      return !isBlank(record)
    },
    admitAll: span => !recordsOf(span).some(faultOf),
  }
}

function validate(record: Span): void {
  const fault = !isBlank(record) && faultOf(record)
  if (!fault) return
  const stored = `in the spool, from the run of ${record.run}: ${fault}. To take the lines out, run cat in place of --post`
  throw new Fatal(EXIT.io, record.run ? stored : fault)
}

function isBlank(record: Span): boolean {
  return !textOf(record, '\n')?.toString().trim()
}

function faultOf({ buffer, start, end, number, last }: Span): string | undefined {
  const isPair = last > number
  const middle = isPair ? buffer.indexOf(NEWLINE, start) : end
  const first = buffer.toString('utf8', start, middle)
  if (!first.trim()) return blank(number)
  const action = actionOf(first)?.name
  if (!action) return `line ${number} should be a bulk action, such as {"index":{}}, and is not`
  if (action === 'delete')
    return isPair
      ? `line ${number} is a delete, which has no document; send deletes in a run of their own, without --record-lines`
      : undefined
  if (!isPair)
    return `line ${number} is an action whose document is on the next line, so it needs --record-lines 2`
  const second = buffer.toString('utf8', middle + 1, end)
  if (!second.trim()) return blank(last)
  // A document may well have a single field named "index", but not with just an action's fields in that.
  const isAction = actionOf(second)?.fields.every(field => ACTION_FIELD.test(field))
  return isAction ? `line ${last} should be the document for line ${number}, but is an action` : undefined
}

const blank = (line: number): string =>
  `line ${line} is blank, which would part actions from their documents; remove blank lines, as with grep '[^[:space:]]'`

function actionOf(line: string): { name: string; fields: string[] } | undefined {
  const name = ACTION_START.exec(line)?.[1]
  if (!name) return undefined
  try {
    const parsed = JSON.parse(line)
    return Object.keys(parsed).length === 1 ? { name, fields: Object.keys(parsed[name]) } : undefined
  } catch {
    return undefined
  }
}
