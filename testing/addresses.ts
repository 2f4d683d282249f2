import { userInfo } from 'node:os'

const { env } = process
const { username } = userInfo()

export const POSTGRES_URL: string = env.POSTGRES_URL || `postgres://${username}@127.0.0.1:5432/test`
export const MYSQL_URL: string = env.MYSQL_URL || `mysql://${username}@127.0.0.1:3306/test`
export const AMQP_URL: string = env.AMQP_URL || 'amqp://127.0.0.1:5672'
export const NATS_URL: string = env.NATS_URL || 'nats://127.0.0.1:4222'
