/** A name, and what it means. */
export type Entry = readonly [name: string, meaning: string]

/** What a command's `--help` and its man page say beside the flags. */
export interface Manual {
  readonly examples: readonly Example[]
  /** Lists of variables and of exit codes, by their headings. */
  readonly lists: Readonly<Record<string, readonly Entry[]>>
}

type Example = readonly [line: string, purpose: string]

export const COMMAND_VARIABLES: readonly Entry[] = [
  ['BATCH_INDEX', "the batch's number, from 0"],
  ['BATCH_SIZE', 'how many lines it has'],
  ['BATCH_FIRST_LINE', 'the number of its first line in the input, from 1'],
  ['BATCH_KEY', 'its key, under --key or --key-field'],
  ['BATCH_ATTEMPT', 'which attempt this is, from 1'],
  ['BATCH_SLOT', 'a number from 0 that no other running command has'],
]

export const LAUNCH_VARIABLE: Entry = ['BATCH_LAUNCH', 'shell or spawn: how commands are started']

export const EXIT_CODES: readonly Entry[] = [
  ['0', 'every line was delivered'],
  ['1', 'an input or file error, or a line that cannot be sent'],
  ['2', 'bad usage'],
  ['75', 'an outage outlasted --wait-out'],
  ['123', 'a batch failed'],
  ['126, 127', 'the command cannot be run; was not found'],
  ['128+n', 'stopped by signal n'],
]

export const MANUAL: Manual = {
  examples: [
    ['seq 250 | batch --size 100 -- wc -l', 'Run a command on each 100 lines, which it gets on stdin.'],
    [
      "find . -name '*.log' -print0 | batch -0 -j 4 --args -- gzip",
      'Pass the lines as arguments, as xargs does, to four commands at once.',
    ],
    [
      'batch --follow app.log --spool spool --post "$URL"',
      'Post a log every second, through rotations, restarts and outages.',
    ],
    [
      'batch --into "$DB" --table orders --failed rejects.csv -a orders.csv',
      'Load a CSV file into a table, and set its bad rows aside.',
    ],
    [
      'batch --jsonl --send text --results data --post "$URL" < in.jsonl',
      'Send one field of each record to an API, and print each record beside its result.',
    ],
  ],
  lists: {
    'Variables that the command gets': COMMAND_VARIABLES,
    Environment: [LAUNCH_VARIABLE],
    'Exit codes': EXIT_CODES,
  },
}

/** Only the command lines, so that the flags begin on the first screen. The man page adds their purposes. */
export function examplesHelp({ examples }: Manual): string {
  return `Examples:\n${examples.map(([line]) => `  ${line}\n`).join('')}`
}

export function listsHelp({ lists }: Manual): string {
  const sections = Object.entries(lists)
  const width = Math.max(...sections.flatMap(([, entries]) => entries.map(([name]) => name.length)))
  const row = ([name, meaning]: Entry): string => `  ${name.padEnd(width)}  ${meaning}`
  return sections.flatMap(([heading, entries]) => ['', `${heading}:`, ...entries.map(row)]).join('\n')
}
