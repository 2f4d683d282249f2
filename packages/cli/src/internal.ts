// What the other @batch commands build on. They are released together, so this entry may change at any time.
export type { Command as Program } from 'commander'
export { toOptions } from './batches/core-options.js'
export { type Format, withHeader } from './batches/format/format.js'
export { runJob } from './batches/job.js'
export { Flag } from './flags/flag.js'
export { lostLinesHint } from './flags/hints.js'
export { COMMAND_VARIABLES, EXIT_CODES, LAUNCH_VARIABLE, listsHelp, type Manual } from './flags/manual.js'
export { checkOwnFiles } from './flags/own-files.js'
export { newProgram } from './flags/program.js'
export { settleCommand, settleJob } from './flags/settle.js'
export { Subcommands } from './flags/subcommands.js'
export {
  addCommandFlags,
  addInputFlags,
  addJobFlags,
  type CommandFlags,
  type JobFlags,
} from './flags/table.js'
export { byteSize, longDuration, wholeNumber } from './flags/values.js'
export { chooseReading } from './input/choose-reading.js'
export { bytesOf, endingOf, recordsOf, type Span, textOrBytes } from './input/span.js'
export { stdinStream } from './input/stdin-stream.js'
export { AppendFile } from './report/append-file.js'
export { BadLine, EXIT, exitForSignal, explain, Fatal, ioError, usageError } from './report/exit.js'
export { say } from './report/say.js'
export { guardStandardStreams } from './report/standard-streams.js'
export { Signals, untilSignalled } from './signals.js'
export { CommandTarget } from './target/command/command-target.js'
export { noteInheritedDescriptors } from './target/command/inherited.js'
export { Printer } from './target/output/printer.js'
export type { Target } from './target/target.js'
