/** Flags of xargs, parallel and split that we do not have, each with our way to the same end. */
const OUR_WAYS: readonly (readonly [spellings: string, way: string])[] = [
  ['--pipe --spreadstdin', 'lines go to stdin by default, so leave it out'],
  ['--pipepart --pipe-part', 'lines go to stdin by default; name the file with -a FILE'],
  ['--block --block-size -s --max-chars', 'use --bytes SIZE, such as --bytes 1M'],
  ['--block-timeout --blocktimeout', 'use --every DURATION, such as --every 2s'],
  ['--max-lines -N --max-replace-args', 'use -n LINES'],
  ['-i', 'use -I {} -n 1'],
  ['-J', 'use -I TOKEN'],
  ['-X -m --xargs', 'use --args --size max'],
  ['-x --exit', 'batches shrink to fit, and a line that cannot fit is an error, so leave it out'],
  ['-E -e --eof', "end the input before it gets here, as with sed '/^END$/,$d'"],
  ['-p --interactive', 'see the commands first with --dry-run'],
  ['--process-slot-var', 'the slot is in $BATCH_SLOT'],
  ['--filter', "put the command last, as in --shell 'gzip > part$BATCH_INDEX.gz'"],
  ['--number', 'batches are cut by -n LINES or --bytes SIZE, not by their number'],
  ['--numeric-suffixes --suffix-length --additional-suffix', "use --shell 'cat > part$BATCH_INDEX.txt'"],
  ['--separator --recend', 'use -d TEXT'],
  ['--colsep', 'use --csv -d TEXT, with --json for named fields'],
  ['--group-by', 'use --key REGEX or --key-field NAME'],
  ['--cat --fifo', 'use --file'],
  ['--joblog', 'use --log FILE'],
  ['--resume --resume-failed', 'use --checkpoint FILE'],
  [
    '--halt --halt-on-error',
    'the first failure stops the run, unless you give --keep-going or --max-failures',
  ],
  ['--delay', 'use --rate, such as --rate 1/2s'],
  ['--bar --eta', 'use --progress'],
  ['-u --ungroup --lb', 'use --line-buffer'],
  ['--group', "with -j each command's output is printed whole, so leave it out"],
  ['-q --quote', 'no shell reads the command unless you give --shell, so leave it out'],
  ['--tmpdir', 'set TMPDIR'],
  ['--dryrun', 'use --dry-run'],
]

/** What to type in place of another tool's flag, which may have its value attached. */
export function ourWayFor(word: string): string | undefined {
  const name = word.startsWith('--') ? word.replace(/=.*/s, '') : word.slice(0, 2)
  return OUR_WAYS.find(([spellings]) => spellings.split(' ').includes(name))?.[1]
}
