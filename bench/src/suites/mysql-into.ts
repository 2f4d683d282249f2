import { typed } from '../command-work.js'
import { csvIntoMysql, loadDataLocal, MYSQL_URL } from '../mysql-table.js'
import { tableOf } from '../postgres-table.js'
import type { Suite } from '../suite.js'

const LOAD = 'batch --into "$MYSQL_URL" --table "$TABLE" -j 2 --failed rejects.csv -a rows.csv'

export const suite: Suite = {
  title: 'a CSV file into a MySQL table by `batch --into`, on two connections',
  ...csvIntoMysql,
  contenders: {
    batch: { command: context => typed(LOAD, { MYSQL_URL, TABLE: tableOf(context) }) },
    'LOAD DATA LOCAL': loadDataLocal,
  },
  targets: [{ of: 'batch', to: 'LOAD DATA LOCAL', measure: 'time', atMost: 3 }],
}
