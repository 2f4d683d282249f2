import { connect, createServer } from 'node:net'
import { onTestFinished } from 'vitest'

/**
 * Stands between a pool and its server, so that a test can cut the line: now, in place of the bytes that hold `cutOn`,
 * or in place of the answer to those that hold `cutAfter`. While the line is `down`, it counts what it has `refused`.
 */
export async function unreliable(url, open) {
  const { hostname, port } = new URL(url)
  const sockets = new Set()
  const line = {
    url: '',
    down: false,
    refused: 0,
    cutOn: undefined,
    cutAfter: undefined,
    onCut() {},
    cut() {
      for (const socket of sockets) socket.destroy()
      line.onCut()
    },
  }
  const proxy = createServer(client => {
    if (line.down) {
      line.refused++
      return client.destroy()
    }
    const server = connect(Number(port), hostname)
    let losesAnswer = false
    for (const socket of [client, server]) sockets.add(socket.on('error', () => {}))
    client.on('data', bytes => {
      if (line.cutAfter && bytes.includes(line.cutAfter)) {
        line.cutAfter = undefined
        losesAnswer = true
      }
      if (!line.cutOn || !bytes.includes(line.cutOn)) return server.write(bytes)
      line.cutOn = undefined
      line.cut()
    })
    server.on('data', bytes => (losesAnswer ? line.cut() : client.write(bytes)))
    client.on('close', () => server.destroy())
    server.on('end', () => client.end())
  })
  await new Promise(resolve => proxy.listen(0, '127.0.0.1', resolve))
  line.url = Object.assign(new URL(url), { host: `127.0.0.1:${proxy.address().port}` }).href
  const pool = open(line.url)
  onTestFinished(async () => {
    await pool.end()
    line.cut()
    proxy.close()
  })
  return [pool, line]
}
