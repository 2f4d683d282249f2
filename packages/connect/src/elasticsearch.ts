export { type ElasticWriterOptions, elasticWriter } from './elasticsearch/writer.js'
