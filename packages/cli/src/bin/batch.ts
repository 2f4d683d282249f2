import manifest from '../../package.json' with { type: 'json' }
import { main } from '../main.js'
import { guardStandardStreams } from '../process/standard-streams.js'
import { noteInheritedDescriptors } from '../target/command/inherited.js'

noteInheritedDescriptors()
guardStandardStreams()
main(process.argv.slice(2), manifest.version).then(code => {
  process.exitCode = code
})
