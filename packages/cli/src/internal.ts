// What the other @batch commands build on. They are released together, so this entry may change at any time.
export type { Command as Program } from 'commander'
export { lostLinesHint } from './flags/hints.js'
export { COMMAND_VARIABLES, EXIT_CODES, LAUNCH_VARIABLE, listsHelp, type Manual } from './flags/manual.js'
export { newProgram, Subcommands } from './flags/program.js'
export {
  addCommandFlags,
  addInputFlags,
  addJobFlags,
  addWaitOutFlag,
  type CommandFlags,
  Flag,
  type JobFlags,
} from './flags/table.js'
export { checkOwnFiles, checkStdout, validateCommand, validateJob } from './flags/validate.js'
export { byteSize, longDuration, wholeNumber } from './flags/values.js'
export { chooseReading } from './input/choose-reading.js'
export { stdinStream } from './input/source.js'
export { toOptions } from './job/core-options.js'
export { runJob } from './job/job.js'
export { BadLine, EXIT, exitForSignal, Fatal, ioError, usageError } from './process/exit.js'
export { LineFile } from './process/files.js'
export { say } from './process/say.js'
export { ignoreDebuggerSignal, Signals, untilSignalled } from './process/signals.js'
export { guardStandardStreams } from './process/standard-streams.js'
export { type Format, withHeader } from './records/format.js'
export { bytesOf, endingOf, recordsOf, type Span, textOrBytes } from './records/span.js'
export { OutageNotes, waitedInVain } from './report/outages.js'
export { CommandTarget } from './target/command/command-target.js'
export { noteInheritedDescriptors } from './target/command/inherited.js'
export { Printer, readerHasLeft, stdoutIsPipe } from './target/printer.js'
export type { Target } from './target/target.js'
