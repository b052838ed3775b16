import { times } from './asking.js';
import { openDatabase, provider } from './database.js';

export const uuid = (digit) => `0000000${digit}-0000-4000-8000-00000000000a`;

const MAKERS = [
  { id: uuid(1), name: 'Acme', tenant: 1 },
  { id: uuid(2), name: 'Bolt', tenant: null, parentId: uuid(1) },
  { id: uuid(3), name: 'Cog', tenant: 2, parentId: uuid(2) },
];

const at = (time) => new Date(`1970-01-01T${time}Z`);

const PRODUCTS = [
  {
    id: 1,
    name: 'Steel Hammer',
    blurb: 'drives nails into timber',
    grade: 'HIGH',
    inStock: true,
    weight: 0.1,
    flags: 0b011,
    shelf: 1,
    meta: { size: { width: 10 }, colour: 'Red 5%', fragile: false, uses: ['home', 'site'] },
    labels: ['new', 'sale'],
    token: new Uint8Array([251, 255]),
    madeOn: new Date('2024-03-05'),
    opensAt: at('09:00:00'),
    seenAt: new Date('2024-01-01T08:30:00Z'),
    makerId: uuid(1),
  },
  {
    id: 2,
    name: 'steel nails',
    blurb: 'galvanised',
    grade: 'LOW',
    inStock: false,
    weight: 2.5,
    flags: 0b110,
    shelf: 2,
    meta: { size: { width: 4 }, colour: 'Red 50', fragile: true, uses: [] },
    labels: ['sale'],
    token: new Uint8Array([1]),
    madeOn: new Date('2024-03-31'),
    opensAt: at('17:30:15.250'),
    seenAt: new Date('2024-02-01T22:00:00Z'),
    makerId: uuid(2),
  },
  {
    id: 3,
    name: 'Saw',
    grade: 'MEDIUM',
    flags: 0,
    meta: { size: { width: null }, count: 7 },
    labels: [],
    madeOn: new Date('2024-04-01'),
    makerId: uuid(3),
  },
  { id: 4, name: 'Box of 2' },
];

const STOCK = [
  [1, 'east', 5],
  [1, 'west', 7],
  [2, 'east', 5],
].map(([productId, site, units]) => ({ productId, site, units }));

/** Rows with many ties and NULLs in every sortable type. */
export function manyProducts(count) {
  const cycle = (index, items) => items[index % items.length];
  return times(count, (index) => ({
    id: 100 + index,
    name: cycle(index, ['apple', 'Apple', 'Äpfel', 'zoo', 'Zoo', 'a b', '東京']),
    grade: cycle(index, ['HIGH', null, 'LOW', 'MEDIUM']),
    inStock: cycle(index, [true, false, null]),
    weight: cycle(index, [0.1, 0.30000000000000004, 0.3, null, 1e-7]),
    price: cycle(index, [null, '0.1', '1e-8', '100', '-2.5', '100']),
    madeOn: cycle(index, [new Date('2024-03-05'), new Date('2024-03-06'), null, new Date('9999-12-31')]),
    opensAt: cycle(index, [at('23:59:59.999'), at('00:00:00'), null]),
    makerId: cycle(index, [uuid(1), null, uuid(2), uuid(3), null]),
  }));
}

export async function openCatalog(sqliteOptions?) {
  const db = await openDatabase('catalog', sqliteOptions);
  for (const data of MAKERS) await db.prisma.maker.create({ data });
  await db.prisma.product.createMany({
    data: PRODUCTS.map(({ labels, ...row }) => (provider === 'postgresql' ? { ...row, labels } : row)),
  });
  await db.prisma.stock.createMany({ data: STOCK });
  return db;
}
