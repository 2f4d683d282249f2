import manifest from '../../package.json' with { type: 'json' }
import { main } from '../main.js'
import { ignoreDebuggerSignal } from '../process/signals.js'
import { guardStandardStreams } from '../process/standard-streams.js'
import { noteInheritedDescriptors } from '../target/command/inherited.js'

noteInheritedDescriptors()
guardStandardStreams()
ignoreDebuggerSignal()
main(process.argv.slice(2), manifest.version).then(code => {
  process.exitCode = code
})
