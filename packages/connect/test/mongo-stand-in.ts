import { createServer } from 'node:net'
import { BSON } from 'mongodb'

const QUERY = 2004

/** The command in an OP_QUERY or an OP_MSG, with its document sequences as arrays. */
function commandOf(message) {
  const document = at => BSON.deserialize(message.subarray(at, at + message.readInt32LE(at)))
  if (message.readInt32LE(12) === QUERY) return document(message.indexOf(0, 20) + 9)
  const command = {}
  for (let at = 20; at < message.length; at += 1 + message.readInt32LE(at + 1)) {
    if (message[at] === 0) {
      Object.assign(command, document(at + 1))
      continue
    }
    const nameEnd = message.indexOf(0, at + 5)
    const list = []
    for (
      let next = nameEnd + 1;
      next < at + 1 + message.readInt32LE(at + 1);
      next += message.readInt32LE(next)
    )
      list.push(document(next))
    command[message.toString('utf8', at + 5, nameEnd)] = list
  }
  return command
}

function replyTo(message, body) {
  const legacy = message.readInt32LE(12) === QUERY
  const reply = Buffer.concat([Buffer.alloc(legacy ? 36 : 21), BSON.serialize(body)])
  reply.writeInt32LE(reply.length, 0)
  reply.writeInt32LE(message.readInt32LE(4), 8)
  reply.writeInt32LE(legacy ? 1 : 2013, 12)
  if (legacy) reply.writeInt32LE(1, 32)
  return reply
}

/** Speaks enough of the wire protocol for the real driver. Where `answer` gives nothing, the connection is cut. */
export async function mongoStandIn(answer) {
  const hello = {
    ismaster: true,
    minWireVersion: 0,
    maxWireVersion: 21,
    maxWriteBatchSize: 4,
    maxBsonObjectSize: 2 ** 24,
  }
  const server = createServer(socket => {
    let bytes = Buffer.alloc(0)
    socket
      .on('error', () => {})
      .on('data', chunk => {
        bytes = Buffer.concat([bytes, chunk])
        if (bytes.length < 4 || bytes.length < bytes.readInt32LE(0)) return
        const command = commandOf(bytes)
        const body = command.ismaster || command.hello ? hello : answer(command)
        if (body) socket.write(replyTo(bytes, { ok: 1, ...body }))
        else socket.destroy()
        bytes = Buffer.alloc(0)
      })
  })
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  return { url: `mongodb://127.0.0.1:${server.address().port}/test`, close: () => server.close() }
}
