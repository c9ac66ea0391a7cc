// Nothing here connects: documents and queries are only built.
import { eq } from 'drizzle-orm'
import { integer, pgTable, QueryBuilder, text } from 'drizzle-orm/pg-core'
import createKnex from 'knex'
import mongoose from 'mongoose'
import pg from 'pg'
import { DataTypes, Op, Sequelize } from 'sequelize'
import { failure, LOGIN, SECRET } from './support.js'

const ID = '65a1b2c3d4e5f60718293a4b'
const DATABASE_URL = `postgres://ada:${SECRET}@127.0.0.1:1/shop`

const schema = new mongoose.Schema(
  { user: String, password: String, age: { type: Number, min: 18 }, orders: [{ item: String }] },
  { autoCreate: false, autoIndex: false },
)
const Customer = mongoose.model('Customer', schema)
const customer = (fields) => new Customer({ _id: ID, ...LOGIN, orders: [{ item: 'teapot' }], ...fields })

const sequelize = new Sequelize(DATABASE_URL, { logging: false })
const Account = sequelize.define('Account', {
  user: DataTypes.STRING,
  password: DataTypes.STRING,
  email: { type: DataTypes.STRING, validate: { isEmail: true } },
})

const knex = createKnex({ client: 'pg' })
const orders = pgTable('orders', { id: integer('id').primaryKey(), item: text('item') })

export default {
  'mongoose document': { make: customer, facts: ["user: 'ada'", 'teapot', `ObjectId '${ID}'`] },
  'mongoose documents': { make: () => [customer(), customer({ user: 'grace' })], facts: ["'ada'", "'grace'"] },
  'mongoose subdocuments': { make: () => customer().orders, facts: ['teapot'] },
  'mongoose query': { make: () => Customer.find(LOGIN).limit(25), facts: ['Query', "user: 'ada'", 'limit: 25'] },
  'mongoose schema': { make: () => schema, facts: ['Schema', 'age', 'orders'] },
  'mongoose model': { make: () => Customer, facts: ['Customer'] },
  'mongoose validation error': {
    make: () => failure(() => customer({ age: 7 }).validate()),
    facts: ['ValidationError', 'age', 'less than minimum'],
  },
  'bson ObjectId': { make: () => ({ id: new mongoose.Types.ObjectId(ID) }), facts: [`ObjectId '${ID}'`] },
  'bson Decimal128': { make: () => mongoose.Types.Decimal128.fromString('19.90'), facts: ['Decimal128', '19.90'] },
  'bson Long': { make: () => mongoose.mongo.Long.fromString('9007199254740993'), facts: ['Long', '9007199254740993'] },
  'mongodb client': {
    make: () => new mongoose.mongo.MongoClient(`mongodb://ada:${SECRET}@127.0.0.1:1/shop`),
    facts: ['MongoClient', '127.0.0.1', 'shop'],
  },
  'sequelize row': { make: () => Account.build(LOGIN), facts: ['Account', "user: 'ada'"] },
  'sequelize instance': { make: () => sequelize, facts: ['Sequelize', 'postgres', "'shop'"] },
  'sequelize condition': {
    make: () => ({ where: { [Op.or]: [{ age: { [Op.gt]: 18 } }, LOGIN] } }),
    facts: ['Symbol(or)', 'Symbol(gt)', '18', "user: 'ada'"],
  },
  'sequelize validation error': {
    make: () => failure(() => Account.build({ ...LOGIN, email: 'nowhere' }).validate()),
    facts: ['SequelizeValidationError', 'isEmail', 'nowhere'],
  },
  'knex query': { make: () => knex('orders').where({ item: 'teapot' }).limit(25), facts: ['orders', 'teapot', '25'] },
  'knex SQL': { make: () => knex('orders').where({ item: 'teapot' }).toSQL(), facts: ['select * from', 'teapot'] },
  'drizzle table': { make: () => orders, facts: ['PgTable', 'PgInteger', 'item', 'orders'] },
  'drizzle query': {
    make: () => new QueryBuilder().select().from(orders).where(eq(orders.item, 'teapot')).limit(25),
    facts: ['PgTable', 'limit: 25', 'where'],
  },
  'pg client': { make: () => new pg.Client(DATABASE_URL), facts: ['Client', "database: 'shop'"] },
  'pg pool': { make: () => new pg.Pool({ connectionString: DATABASE_URL }), facts: ['Pool', '127.0.0.1:1/shop'] },
}
