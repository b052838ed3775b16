// Every type that Prisma has on each database. The Prisma schema, the tables and the test all follow from this.

/**
 * - `values` are SQL texts, or with `bare` expressions. Some may be equal to the database.
 * - `between` are operands that no row holds, and that the column could round, cut or reinterpret.
 * - `strays` are values that the column holds and Prisma cannot read.
 * - `alike` is a value that Prisma reads as it does another, and one to put in its place.
 * - `plain` is the value as a number or a text, and `seen` is as much of it as Prisma reads.
 * - `computed` is the type that a computed value of it declares, and `cast` what its SQL must add.
 * - `refused` gives the reason for each role that is a start-up error.
 * - `barred` are the roles that the database or Prisma does not allow.
 */
const type = (scalar, attribute, column, values, more = {}) => ({
  scalar,
  attribute,
  column,
  values,
  between: [],
  strays: [],
  barred: [],
  computed: scalar,
  ...more,
  refused: { ...(!NUMBERS.includes(scalar) && { sum: /is no number/ }), ...more.refused },
});

export const NUMBERS = ['Int', 'BigInt', 'Float', 'Decimal'];
export const ROLES = ['filter', 'key', 'foreign key', 'facet', 'sort', 'sum', 'min', 'computed'];

const noExtremes = { min: /has no lowest or highest value/ };
const uncompared = (reason) => ({ filter: reason, facet: reason, sort: reason, ...noExtremes });
const opaque = { refused: uncompared(/cannot compare/) };
const lostKey = { key: /cannot find a row/, 'foreign key': /cannot find a row/ };
const noKey = ['key', 'foreign key'];

const TEXTS = ['ann', 'Ann', 'ann ', ' ann', '', 'Évry', '10', '9', '%_', '😀'];
const text = (attribute, column, more) =>
  type('String', attribute, column, TEXTS, { between: ['ann      and more', 'b'], ...more });

const range = (bits, unsigned) => {
  const size = 2n ** BigInt(bits);
  return (unsigned ? [1, size - 1n, 0, size - 2n, 10] : [-1, size / 2n - 1n, 0, -size / 2n + 4n, 10]).map(
    String,
  );
};
const integer = (attribute, column, bits, more) =>
  type(bits > 32 ? 'BigInt' : 'Int', attribute, column, range(bits, /Unsigned|Oid/.test(attribute)), {
    between: [-2, 70_000],
    ...more,
  });
const bigInt = (attribute, column) =>
  type('BigInt', attribute, column, [
    // In an order that keeps SQLite's sums within 64 bits.
    ...[-1n, 2n ** 63n - 1n, 0n, 10n - 2n ** 63n, -10n, 2n ** 53n + 1n, 2n ** 53n, -(2n ** 53n)].map(String),
  ]);

const DOUBLES = ['0.1', '0.30000000000000004', '0.3', '1.7976931348623157e307', '-2.5', '1e-300', '0'];
const SINGLES = ['19.99', '0.1', '16777216', '1.2345678', '1.2345679', '3e38', '-2.5', '0'];
const WIDE = '12345678901234567890123456789012345.00000000000000000000000000000';
const DECIMALS = ['0.1', '0.10', '-0.2', '10', '9', `${WIDE}1`, `${WIDE}2`];

const boolean = (attribute, column, values, more) =>
  type('Boolean', attribute, column, values, { bare: true, refused: noExtremes, ...more });
const mood = (column) =>
  type('Mood', undefined, column, ['wild one', 'SAD', 'CALM'], { computed: 'String', refused: noExtremes });
const json = (attribute, column, more) =>
  type('Json', attribute, column, ['{"a": 1}', '{"a": 2}', '{"b": [1]}'], {
    computed: 'String',
    refused: uncompared(/is a Json column/),
    ...more,
  });
const bytes = (attribute, column, values, more) =>
  type('Bytes', attribute, column, values, {
    bare: true,
    computed: undefined,
    refused: { facet: /cannot be a facet/, sort: /no order/, computed: /Unknown type/, ...noExtremes },
    ...more,
  });
const HEX = ['61', '41', '6100', '6120', '', '00', 'ff', 'c328'];
const BLOBS = HEX.map((digits) => `X'${digits}'`);

const INSTANTS = [
  '2024-03-31 00:59:59.999',
  '2024-03-31 22:00:00',
  '2023-12-31 23:30:00',
  '1970-01-01 00:00:01',
];
const FAR = ['1969-12-31 23:59:59.999', '1000-01-01 00:00:00', '9999-12-31 23:59:59'];
const FIRST = '0001-01-01 00:00:00';
const FINE = ['2024-03-05 10:00:00.000001', '2024-03-05 10:00:00.000999', '2024-03-05 10:00:00.001'];
const DAYS = ['2024-02-29', '2024-03-01', '1969-12-31', '1000-01-01', '9999-12-31'];
const TIMES = ['09:30:00', '00:00:00', '23:59:59.999', '09:30:00.25'];
const FINE_TIMES = ['00:00:00', '09:30:00.000001', '09:30:00.000999', '09:30:00.001', '23:59:59.999999'];
const ALIKE = [
  [FINE[1], '2024-03-05 10:00:00.002999'],
  ['09:30:00.000999', '09:30:00.002999'],
];
const instant = (attribute, column, values, more) =>
  type('DateTime', attribute, column, values, {
    alike: ALIKE.find(([one]) => values.includes(one)),
    ...more,
  });
const time = (attribute, column, values, more) =>
  instant(attribute, column, values, { computed: 'String', between: ['09:30:00.4'], ...more });

const ENDLESS = ['infinity', '-infinity', '0044-03-15 BC', '12024-03-05'];
const pgInstant = (attribute, column, values) =>
  instant(attribute, column, [...INSTANTS, ...FAR, FIRST, ...values], {
    seen: (value) => `date_trunc('milliseconds', ${value})`,
    strays: ENDLESS,
  });
const pgTime = (attribute, column, values) =>
  time(attribute, column, values, {
    seen: (value) => `date_trunc('milliseconds', ${value}::interval)`,
    strays: ['24:00:00'],
  });
const asNumeric = (value) => `${value}::text::numeric`;
const NOT_NUMBERS = ['NaN', 'Infinity', '-Infinity'];

const postgresql = [
  text('Text', 'text'),
  text('VarChar(5)', 'varchar(5)'),
  text('Char(5)', 'char(5)'),
  text('Citext', 'citext'),
  type('String', 'Uuid', 'uuid', ['A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11', '0'.repeat(32), 'f'.repeat(32)], {
    refused: noExtremes,
  }),
  type(
    'String',
    'Inet',
    'inet',
    ['10.0.0.1', '9.0.0.1', '10.0.0.1/32', '10.0.0.1/8', '::1', '::FFFF:1.2.3.4'],
    {
      refused: noExtremes,
    },
  ),
  type('String', 'Bit(3)', 'bit(3)', ['101', '000', '111'], opaque),
  type('String', 'VarBit(3)', 'varbit(3)', ['1', '10', '', '010'], opaque),
  type('String', 'Xml', 'xml', ['<a/>', '<b>1</b>'], { ...opaque, barred: noKey }),
  boolean('Boolean', 'boolean', ['true', 'false']),
  integer('SmallInt', 'smallint', 16),
  integer('Integer', 'integer', 32),
  integer('Oid', 'oid', 32, { computed: 'BigInt', plain: (value) => `${value}::bigint` }),
  type(
    'BigInt',
    'BigInt',
    'bigint',
    [-1n, 2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n, 2n ** 63n - 2n].map(String),
  ),
  type('Float', 'Real', 'real', SINGLES, {
    between: [0.2, 1e300],
    plain: asNumeric,
    cast: '::text',
    strays: NOT_NUMBERS,
  }),
  type('Float', 'DoublePrecision', 'double precision', DOUBLES, { strays: NOT_NUMBERS }),
  type('Decimal', 'Decimal(65, 30)', 'decimal(65, 30)', DECIMALS, { between: ['0.15'], strays: ['NaN'] }),
  type('Decimal', 'Money', 'money', ['1.50', '600', '-0.01', '999.99', '0'], {
    between: ['1.504'],
    plain: (value) => `${value}::numeric`,
    strays: ['1234.50', '92233720368547758.07'],
  }),
  pgInstant('Timestamp(3)', 'timestamp(3)', []),
  pgInstant('Timestamp(6)', 'timestamp(6)', FINE),
  pgInstant('Timestamptz(3)', 'timestamptz(3)', ['2024-04-01 00:00:00+02']),
  pgInstant('Timestamptz(6)', 'timestamptz(6)', FINE),
  instant('Date', 'date', DAYS, { computed: 'Date', strays: ENDLESS }),
  pgTime('Time(3)', 'time(3)', TIMES),
  pgTime('Time(6)', 'time(6)', FINE_TIMES),
  time(
    'Timetz(3)',
    'timetz(3)',
    ['09:30:00+00', '09:30:00+02', '11:30:00+02', '00:30:00+02', '23:00:00-05'],
    {
      refused: {
        ...uncompared(/drops the offsets/),
        min: /drops the offsets/,
        ...lostKey,
      },
    },
  ),
  json('Json', 'json', { barred: noKey }),
  json('JsonB', 'jsonb'),
  bytes(
    'ByteA',
    'bytea',
    HEX.map((digits) => `'\\x${digits}'`),
  ),
  mood('"Mood"'),
];

const ZERO_DATES = ['0000-00-00', '2024-00-00', '2024-03-00'];
const toMillisecond = (value) => `(${value} - INTERVAL MICROSECOND(${value}) % 1000 MICROSECOND)`;
const myInstant = (attribute, values, strays = ZERO_DATES) =>
  instant(attribute, attribute, values, { seen: toMillisecond, strays });
const myTime = (attribute, values) =>
  time(attribute, attribute, values, { seen: toMillisecond, strays: ['24:00:00', '838:59:59', '-01:00:00'] });
/** Only the start of such a value can be a key, and nothing can refer to that. */
const long = { keyLength: 20, barred: ['foreign key'] };
const SIZES = { TinyInt: 8, SmallInt: 16, MediumInt: 24, Int: 32 };

const mysql = [
  text('VarChar(5)', 'varchar(5)'),
  text('Char(5)', 'char(5)'),
  ...['TinyText', 'Text', 'MediumText', 'LongText'].map((name) => text(name, name, long)),
  boolean('TinyInt', 'tinyint(1)', ['1', '0'], { strays: ['2', '-1'] }),
  boolean('UnsignedTinyInt', 'tinyint(1) unsigned', ['1', '0']),
  boolean('Bit(1)', 'bit(1)', ["b'1'", "b'0'"], { plain: (value) => `(${value} + 0)` }),
  ...Object.entries(SIZES).flatMap(([name, bits]) => [
    integer(name, name, bits),
    integer(`Unsigned${name}`, `${name} unsigned`, bits, bits === 32 ? { computed: 'BigInt' } : {}),
  ]),
  type('Int', 'Year', 'year', ['2024', '1901', '2155', '1999', '0000'], {
    between: [24, 99, 3000],
    plain: (value) => `(${value} + 0)`,
  }),
  bigInt('BigInt', 'bigint'),
  integer('UnsignedBigInt', 'bigint unsigned', 64, { computed: 'Decimal' }),
  type('Float', 'Float', 'float', SINGLES, { between: [0.2, 1e300] }),
  type('Float', 'Double', 'double', DOUBLES),
  type('Decimal', 'Decimal(65, 30)', 'decimal(65, 30)', DECIMALS, { between: ['0.15'] }),
  myInstant('DateTime(3)', [...INSTANTS, ...FAR]),
  myInstant('DateTime(6)', [...INSTANTS, ...FAR, ...FINE]),
  myInstant('Timestamp(0)', [...INSTANTS, '2038-01-19 03:14:07'], ['0000-00-00']),
  myInstant('Timestamp(6)', [...INSTANTS, ...FINE], ['0000-00-00']),
  instant('Date', 'date', DAYS, { computed: 'Date', strays: ZERO_DATES }),
  myTime('Time(0)', ['09:30:00', '00:00:00', '23:59:59', '09:30:00.25']),
  myTime('Time(6)', FINE_TIMES),
  json('Json', 'json', { barred: noKey }),
  bytes('Binary(2)', 'binary(2)', BLOBS),
  bytes('VarBinary(2)', 'varbinary(2)', BLOBS),
  ...['TinyBlob', 'Blob', 'MediumBlob', 'LongBlob'].map((name) => bytes(name, name, BLOBS, long)),
  bytes('Bit(8)', 'bit(8)', ['1', '0', '49', '255'], {
    refused: {
      ...opaque.refused,
      ...lostKey,
      computed: /Unknown type/,
    },
  }),
  mood("enum('SAD', 'wild one', 'CALM')"),
];

const sqlite = [
  text(undefined, 'TEXT'),
  boolean(undefined, 'BOOLEAN', ['1', '0'], { strays: ['2'] }),
  integer(undefined, 'INTEGER', 32),
  bigInt(undefined, 'BIGINT'),
  type('Float', undefined, 'REAL', DOUBLES, { bare: true, strays: ['9e999'] }),
  type('Decimal', undefined, 'DECIMAL', ['10', '0.1', '0.10', '-0.2', '9', '1234567890.12345']),
  instant(
    undefined,
    'DATETIME',
    [...INSTANTS, ...FAR, FIRST].map((value) => new Date(`${value}Z`).toISOString().replace('Z', '+00:00')),
    { strays: ['0000-00-00 00:00:00', 'soon'] },
  ),
  json(undefined, 'JSONB', { refused: { ...uncompared(/is a Json column/), ...lostKey } }),
  bytes(undefined, 'BLOB', BLOBS),
  mood('TEXT'),
];

/** `listed` is its name in the manual, with the scalar where one attribute serves two. */
const named = (types) =>
  types.map((one) => {
    const { scalar, attribute = '' } = one;
    const own = scalar === 'Mood' ? 'enum' : scalar;
    const native = attribute.replace(/\(.*/, '');
    const isShared = types.some(
      (other) => other.attribute?.split('(')[0] === native && other.scalar !== scalar,
    );
    return {
      ...one,
      name: scalar + attribute.replace(/\W/g, ''),
      label: attribute ? `${own} @db.${attribute}` : own,
      listed: isShared ? `${own} @db.${native}` : native || own,
    };
  });

export const NATIVE_TYPES = { postgresql: named(postgresql), mysql: named(mysql), sqlite: named(sqlite) };
