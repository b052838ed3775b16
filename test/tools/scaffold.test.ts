import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { printSchema } from 'graphql';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { generateClient, runPrisma } from '../../scripts/generate-client.mjs';
import { asking } from '../support/asking.js';
import { openBlog } from '../support/blog.js';
import { command as scaffold } from '../support/command.js';
import { typeErrors } from '../support/typecheck.js';

const OUT = '.cache/scaffolded';
const BLOG = ['--types', 'example/generated/sqlite/pothos.ts', '--provider', 'sqlite'];
const RENTALS = ['--from', 'test/rentals/generated/sqlite/refiner.ts'];
rmSync(OUT, { recursive: true, force: true });

const read = (file) => readFileSync(`${OUT}/${file}`, 'utf8');
const filesIn = (folder) => readdirSync(`${OUT}/${folder}`).map((file) => `${OUT}/${folder}/${file}`);
const switched = (model, state) =>
  Array.from(read(`${model}.columns.ts`).matchAll(new RegExp(`(\\w+): ${state},`, 'g')), ([, name]) => name);
const load = async (folder) =>
  Object.assign({}, ...(await Promise.all(filesIn(folder).map((file) => import(resolve(file))))));

test('its refiners type-check and give the right rows', async () => {
  expect(scaffold('--all', ...BLOG, '--out', `${OUT}/blog`).status).toBe(0);
  expect(typeErrors(...filesIn('blog'))).toBe('');
  const { postRefiner, commentRefiner } = await load('blog');
  const { ids } = asking((await openBlog()).prisma);
  expect(await ids(postRefiner, { filter: { search: 'snake', author: { name: { eq: 'Bo' } } } })).toEqual([
    4, 3,
  ]);
  expect(
    await ids(postRefiner, { filter: { authorId: { eq: 3 } }, sort: [{ tags: { count: 'ASC' } }] }),
  ).toEqual([7]);
  // Comment 7 is on the deleted post.
  expect(await ids(commentRefiner, { sort: [{ id: 'ASC' }] })).toEqual([1, 2, 3, 4, 5, 6]);
});

test('it leaves out secrets, and copes with any names and types', async () => {
  const models = `${readFileSync('test/catalog/models.prisma', 'utf8')}
    model user_account {
      ID Int @id
      FirstName String
      first_name String
      search String
      none Int
      shipping String
      friends String[] @db.Uuid
      ip String @db.Inet
      password String
      apiKey String
      reset_token String
      PINCode String
      totpSecret String
      deleted_at DateTime?
    }`;
  generateClient({ models, provider: 'postgresql', folder: '.cache/awkward', views: true });
  expect(
    scaffold(
      '--all',
      '--types',
      '.cache/awkward/pothos.ts',
      '--provider',
      'postgresql',
      '--out',
      `${OUT}/awkward`,
    ).status,
  ).toBe(0);
  expect(typeErrors(...filesIn('awkward'))).toBe('');
  expect((await load('awkward')).refiners.verify).not.toThrow();
  const columns = switched('awkward/user_account', true);
  const natives = [...read('awkward/product.refiner.ts').matchAll(/(\w+): r\..*native: '(.*)'/g)].map(
    ([, name, native]) => `${name} ${native}`,
  );
  expect(natives).toEqual([
    'shelf smallint',
    'madeOn date',
    'opensAt time',
    'seenAt timestamp(6)',
    'makerId uuid',
  ]);
  expect(columns).toEqual([
    'id',
    'firstName',
    'first_nameField',
    'search',
    'noneField',
    'shipping',
    'friends',
  ]);
});

describe('on a schema with private columns and owned rows', () => {
  const words = (text) => text.trim().split(/\s+/);
  const SENSITIVE =
    words(`reset_code security_answer RecoveryCodes verificationCode mothers_maiden_name tax_id TaxID
    taxid NationalIDNumber passport_no driversLicense bank_account_no routingNumber tin salary AnnualSalary hourly_rate
    netPay bonus birth_date BirthDate dateOfBirth birthday DOB diagnosis blood_type allergies medicalNotes religion
    home_phone HomeAddress personalEmail mobile emergency_contact phone address_line1`);
  const HARMLESS =
    words(`postal_code country_code status_code answer secretary token_count pass_rate tax_rate tax_code
    taxonomy_id account_id order_number tin_content payment_date payload bonus_points exchange_rate hire_date adobe_id
    health_check_url allergens work_phone email_address ip_address is_mobile home_page city shipping hashtag`);
  const models = `
    model Employee {
      id Int @id
      ${[...SENSITIVE, ...HARMLESS].map((name) => `${name} String`).join('\n')}
    }
    model Supplier {
      id Int @id
      phone String
      address String
      name String
      summary String
      createdAt DateTime
      wage Int
      orders Order[]
    }
    model Tax {
      id Int @id
      lines Line[]
    }
    model MedicalRecord {
      id Int @id
    }
    model Order {
      id Int @id
      tenant_id Int
      supplierId Int
      supplier Supplier @relation(fields: [supplierId], references: [id])
      lines Line[]
      notes OrderNote[]
    }
    model Parcel {
      id Int @id
      lineId Int
      line Line @relation(fields: [lineId], references: [id])
    }
    model Line {
      id Int @id
      orderId Int
      tax_id Int
      order Order @relation(fields: [orderId], references: [id])
      tax Tax @relation(fields: [tax_id], references: [id])
      parcels Parcel[]
    }
    model OrderNote {
      id Int @id
      tenant_id Int
      orderId Int
      order Order @relation(fields: [orderId], references: [id])
    }
    model Hen {
      id Int @id
      eggId Int
      egg Egg @relation("hatched", fields: [eggId], references: [id], onDelete: Cascade)
      eggs Egg[] @relation("laid")
    }
    model Egg {
      id Int @id
      henId Int
      hen Hen @relation("laid", fields: [henId], references: [id], onDelete: Cascade)
      hens Hen[] @relation("hatched")
    }`.replace(/^ {4}/gm, '');
  const FROM = ['--from', '.cache/private/refiner.ts'];
  let stdout = '';
  beforeAll(() => {
    generateClient({ models, provider: 'postgresql', folder: '.cache/private' });
    ({ stdout } = scaffold('--all', '--server', ...FROM, '--out', `${OUT}/private`));
  });

  test('it leaves out each kind, keeps what only looks alike, and says so', () => {
    const printed = (model, heading) =>
      new RegExp(`^${model}\\n(?:  .*\\n)*?  ${heading}: (.*)`, 'm')
        .exec(stdout)[1]
        .replace(/ \(.*?\)/g, '')
        .split(', ');
    expect(printed('Employee', 'Exposed')).toEqual(['id', ...HARMLESS]);
    expect(printed('Employee', 'Left out')).toEqual(SENSITIVE);
    expect(switched('private/employee', false)).toHaveLength(SENSITIVE.length);
    expect(printed('Supplier', 'Left out')).toEqual(['wage']);
    expect(printed('Line', 'Exposed')).toContain('tax_id');
    expect(stdout).toContain('Skipped MedicalRecord, which seems to hold health data.');
  });

  test('it scopes owned rows by their owner, in no circle', () => {
    const owners = ['order', 'line', 'parcel', 'orderNote', 'hen', 'egg'].map(
      (model) => /scopeFrom: (.*),/.exec(read(`private/${model}.refiner.ts`))?.[1],
    );
    expect(owners).toEqual([undefined, "'order'", "'line'", "'order'", "'egg'", undefined]);
    expect(scaffold('Line', ...FROM, '--out', `${OUT}/orphan`).stdout).toContain("add scopeFrom: 'order'");
    expect(read('orphan/line.refiner.ts')).not.toContain('scopeFrom');
  });

  test('one edit hides or shows a column everywhere', async () => {
    vi.stubEnv('DATABASE_URL', 'postgresql://127.0.0.1/unused');
    async function served(folder) {
      expect(typeErrors(`${OUT}/${folder}/server/main.ts`)).toBe('');
      const { schema } = await import(resolve(`${OUT}/${folder}/server/schema.ts`));
      const { rest } = await import(resolve(`${OUT}/${folder}/server/rest.ts`));
      const openApi = await (await rest(new Request('http://localhost/api/openapi.json'))).json();
      const has = (type, field) => Object.hasOwn(schema.getType(type)?.getFields() ?? {}, field);
      const inRest = JSON.stringify(openApi.paths['/api/suppliers']);
      return {
        text: printSchema(schema) + JSON.stringify(openApi),
        offers: (name) => [
          has('Supplier', name),
          has('SupplierFilterInput', name),
          has('SupplierSortInput', name),
          new RegExp(`"enum":\\[[^\\]]*"${name}"`).test(inRest),
        ],
        derived: [has('SupplierFilterInput', 'search'), has('OrderSupplierBucket', 'label')],
      };
    }
    const all = (state) => [state, state, state, state];
    const before = await served('private');
    expect([before.offers('name'), before.offers('wage'), before.derived]).toEqual([
      all(true),
      all(false),
      [true, true],
    ]);
    expect(before.text).not.toMatch(/salary|birth|resetCode|wage/i);

    scaffold('Supplier', 'Order', '--server', ...FROM, '--out', `${OUT}/edited`);
    const switches = read('edited/supplier.columns.ts')
      .replace(/(name|summary|createdAt): true/g, '$1: false')
      .replace('wage: false', 'wage: true');
    writeFileSync(`${OUT}/edited/supplier.columns.ts`, switches);
    const after = await served('edited');
    expect([after.offers('name'), after.offers('wage'), after.derived]).toEqual([
      all(false),
      all(true),
      [false, false],
    ]);
    expect(after.text).not.toContain('createdAt');
  });
});

test('it overwrites no file, and follows relations only to models that it writes', () => {
  mkdirSync(`${OUT}/some`, { recursive: true });
  writeFileSync(`${OUT}/some/user.refiner.ts`, 'mine');
  expect(
    scaffold('User', 'Post', ...BLOG, '--out', `${OUT}/some`, '--no-search', '--no-sort').stdout,
  ).toContain('Kept');
  expect(read('some/user.refiner.ts')).toBe('mine');
  expect(read('some/post.refiner.ts').match(/r\.relation\('\w+'|r\.search|sort/gi)).toEqual([
    "r.relation('author'",
  ]);
});

test("the blog's schema is valid as it stands", () => {
  expect(runPrisma('validate', '--schema', 'prisma/schema.prisma')).toContain('is valid');
});

test('with the generator, it gives introspected relations readable names, and says what it skips', () => {
  const { stdout } = scaffold('--all', ...RENTALS, '--out', `${OUT}/rentals`);
  const definitions = (model, kinds = 'relation|count') =>
    Array.from(
      read(`rentals/${model}.refiner.ts`).matchAll(new RegExp(`(\\w+): r\\.(?:${kinds})\\('(.*?)'`, 'g')),
      ([, name, path]) => `${name} ${path}`,
    );
  expect(definitions('film')).toEqual([
    'language language_film_language_idTolanguage',
    'originalLanguage language_film_original_language_idTolanguage',
    'actors film_actor.actor',
    'reviews review',
    'staff review.staff',
    'actorCount film_actor.actor',
    'reviewCount review',
    'staffCount review.staff',
  ]);
  expect(definitions('language')).toEqual([
    'filmsByLanguage film_film_language_idTolanguage',
    'filmsByOriginalLanguage film_film_original_language_idTolanguage',
    'filmCountByLanguage film_film_language_idTolanguage',
    'filmCountByOriginalLanguage film_film_original_language_idTolanguage',
  ]);
  expect(definitions('staff', 'relation')).toEqual([
    'reportsToStaff staff',
    'staffByReportsTo other_staff',
    'reviews review',
    'films review.film',
  ]);
  // `made_in` holds a token.
  expect(switched('rentals/subscription', true)).toEqual(['id']);
  expect(stdout.match(/Skipped \w+/g)).toEqual(['Skipped film_actor', 'Skipped login', 'Skipped api_keys']);
  expect(read('rentals/refiners.ts')).toContain('{ sql: true, limits: { maxScans: 64 } }');
});

test('it crosses no join table whose deleted rows no refiner would hide', () => {
  scaffold('film', 'staff', 'actor', ...RENTALS, '--out', `${OUT}/later`);
  expect(read('later/film.refiner.ts').match(/r\.relation\('[\w.]+'/g)).toEqual([
    "r.relation('film_actor.actor'",
  ]);
});

test('a later run says what the index file lacks', () => {
  scaffold('film', ...RENTALS, '--out', `${OUT}/twice`);
  expect(scaffold('film', 'api_keys', ...RENTALS, '--out', `${OUT}/twice`).stdout).toContain(
    "index.ts, which exists. Add to it:\n  export * from './api_keys.refiner.js';\n",
  );
});

test.each(['catalog', 'awkward', 'odd'])(
  'the server for the %s schema type-checks and builds',
  async (schema) => {
    const from = `test/${schema}/generated/postgresql/refiner.ts`;
    expect(scaffold('--all', '--server', '--from', from, '--out', `${OUT}/served-${schema}`).status).toBe(0);
    expect(typeErrors(`${OUT}/served-${schema}/server/main.ts`)).toBe('');
    // Nothing connects before the first query.
    vi.stubEnv('DATABASE_URL', 'postgresql://127.0.0.1/unused');
    const { rest } = await import(resolve(`${OUT}/served-${schema}/server/rest.ts`));
    expect((await rest(new Request('http://localhost/api/openapi.json'))).status).toBe(200);
  },
);
