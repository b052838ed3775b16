import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateClient } from '../scripts/generate-client.mjs';
import { duration, progress, type Report, race } from './measure.js';

const root = join(import.meta.dirname, '..');

/** The models form a tree, so that each has a to-one relation and half of them have two to-many. */
const parentOf = (index: number): number[] => (index > 0 ? [Math.floor((index - 1) / 2)] : []);
const childrenOf = (index: number, count: number): number[] =>
  [index * 2 + 1, index * 2 + 2].filter((child) => child < count);
const each = (count: number, write: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => write(index)).join('\n');

function modelsSource(count: number): string {
  return each(count, (index) =>
    [
      `model M${index} {`,
      'id Int @id',
      'name String',
      'note String?',
      'size Int',
      'createdAt DateTime',
      ...parentOf(index).flatMap((parent) => [
        'parentId Int',
        `parent M${parent} @relation(fields: [parentId], references: [id])`,
      ]),
      ...childrenOf(index, count).map((child) => `m${child} M${child}[]`),
      '}',
    ].join('\n'),
  );
}

function schemaSource(count: number, refined: boolean): string {
  const relations = (index: number): string[] => [
    ...parentOf(index).map(() => 'parent'),
    ...childrenOf(index, count).map((child) => `m${child}`),
  ];
  const refiner = (
    index: number,
  ): string => `const r${index} = refiners.refiner('M${index}', { definitions: (r) => ({
    ${['id', 'name', 'note', 'size', 'createdAt'].map((name) => `${name}: r.column('${name}', { filter: true, sort: true }),`).join(' ')}
    ${relations(index)
      .map((name) => `${name}: r.relation('${name}', { filter: true, sort: true }),`)
      .join(' ')} }) });`;
  const object = (
    index: number,
  ): string => `builder.prismaObject('M${index}', { fields: (t) => ({ id: t.exposeInt('id'), name: t.exposeString('name'),
    ${relations(index)
      .map((name) => `${name}: t.${refined ? 'refinedRelation' : 'relation'}('${name}'),`)
      .join(' ')} }) });
    builder.queryField('m${index}', (t) => ${refined ? `t.refinedField({ refiner: r${index} })` : `t.prismaField({ type: ['M${index}'], resolve: (query) => client.m${index}.findMany(query) })`});`;
  return `import SchemaBuilder from '@pothos/core';
    import PrismaPlugin from '@pothos/plugin-prisma';
    ${refined ? "import RefinerPlugin, { createRefiners } from 'pothos-plugin-refiner';" : ''}
    import type { PrismaClient } from './generated/client/client.js';
    import type PrismaTypes from './generated/pothos.js';
    import { getDatamodel } from './generated/pothos.js';
    export function build(client: PrismaClient) {
      ${refined ? "const refiners = createRefiners<{ PrismaTypes: PrismaTypes }>({ datamodel: getDatamodel(), provider: 'postgresql' });" : ''}
      const builder = new SchemaBuilder<{ PrismaTypes: PrismaTypes }>({ prisma: { client, dmmf: getDatamodel() },
        ${refined ? 'plugins: [PrismaPlugin, RefinerPlugin], refiner: { refiners }' : 'plugins: [PrismaPlugin]'} });
      builder.queryType({});
      ${refined ? each(count, refiner) : ''}
      ${each(count, object)}
      return builder.toSchema();
    }`;
}

export async function largeSchema(report: Report): Promise<void> {
  for (const count of [50, 100, 200]) {
    progress(`a schema of ${count} models`);
    const folder = join(root, '.cache', `models-${count}`);
    generateClient({
      models: modelsSource(count),
      provider: 'postgresql',
      folder: join(folder, 'generated'),
    });

    async function contender(name: string, refined: boolean) {
      const file = join(folder, `${name}.ts`);
      writeFileSync(file, schemaSource(count, refined));
      const { build } = await import(file);
      const flags = [
        '--ignoreConfig',
        '--noEmit',
        '--strict',
        '--skipLibCheck',
        '--module',
        'nodenext',
        '--types',
        'node',
      ];
      const check = () =>
        execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...flags, file], {
          stdio: 'inherit',
        });
      // Building a schema makes no query.
      return { build: () => build({}), check };
    }
    const [refined, plain] = [await contender('refined', true), await contender('plain', false)];
    const build = await race({ refined: refined.build, plain: plain.build }, { rounds: 15 });
    const check = await race({ refined: refined.check, plain: plain.check }, { rounds: 3, warmUp: 0 });
    report.add('A large schema', {
      Models: String(count),
      'Build, with refiners': duration(build.refined),
      'Build, without': duration(build.plain),
      '`tsc`, with refiners': duration(check.refined),
      '`tsc`, without': duration(check.plain),
    });
  }
}
