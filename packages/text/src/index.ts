export { type ReadLinesOptions, readLines } from './read-lines.js'
