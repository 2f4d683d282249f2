import manifest from '../../package.json' with { type: 'json' }
import { main } from '../command/main.js'

main(process.argv.slice(2), manifest.version).then(code => {
  process.exitCode = code
})
