import type { Manual } from '@batch/cli/internal'

export const MANUAL: Manual = {
  examples: [
    ['batch-script pipeline.ini < in > out', 'Put a file through a script.'],
    ['batch-script --use ./steps.js --check pipeline.ini', 'Check a script that has steps of your own.'],
    ['batch-script serve scripts --port 8080', 'Run the scripts of a folder over HTTP.'],
  ],
  lists: {
    Environment: [
      ['BATCH_SCRIPT_TOKEN', 'the token for serve, unless --token gives one'],
      ['REDIS_URL', 'the server for work and [dispatch], unless they name one'],
    ],
    'Exit codes': [
      ['0', 'every item went through'],
      ['1', 'the input or the output failed'],
      ['2', 'bad usage, or a mistake in the script'],
      ['123', 'an item failed'],
    ],
  },
}
