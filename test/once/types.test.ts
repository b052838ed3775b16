import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { getDatamodel } from '../../example/generated/postgresql/pothos.js';
import { generateClient } from '../../scripts/generate-client.mjs';
import { typeErrors, typeErrorsOn } from '../support/typecheck.js';

generateClient({
  models: readFileSync('test/types/natives.prisma', 'utf8'),
  provider: 'postgresql',
  folder: 'test/types/generated',
});

describe.each(process.env.TEST_ALL ? ['7', '5.9'] : ['7'])('on TypeScript %s', (version) => {
  test('wrong definitions and inputs are type errors, and an app can export the right ones with declarations', () => {
    const folder = `.cache/declarations/${version}`;
    const flags = ['--declaration', '--emitDeclarationOnly', '--rootDir', '.', '--outDir', folder];
    const files = ['definitions', 'fields', 'generated', 'values'].map((name) => `test/types/${name}`);
    expect(typeErrorsOn(version, ...flags, ...files.map((file) => `${file}.ts`))).toBe('');
    // Outside this repository, a path into dist/ could not be named.
    expect(
      files.flatMap((file) => readFileSync(`${folder}/${file}.d.ts`, 'utf8').match(/dist\/.*/g) ?? []),
    ).toEqual([]);
  });

  test('a mistyped name gets one error, which lists real names', () => {
    const file = 'test/types/mistakes.ts';
    const wanted = readFileSync(file, 'utf8')
      .split('\n')
      .flatMap((line, index) => {
        const [, text] = /\S \/\/ (.*)/.exec(line) ?? [];
        return text ? [[index + 1, expect.stringContaining(text)]] : [];
      });
    const errors = [...typeErrorsOn(version, file).matchAll(/^\S+\((\d+),\d+\): error (.*)/gm)];
    expect(errors.map(([, line, message]) => [Number(line), message])).toEqual(wanted);
    expect(
      errors
        .map(([, , message]) => message)
        .filter((message) => /type '(keyof |(?!FacetsAsked)\w+<)/.test(message)),
    ).toEqual([]);

    const { models } = getDatamodel().datamodel;
    const exists = (model, [name, ...rest]) => {
      const field = models[model]?.fields.find((other) => other.name === name);
      return field && (rest.length === 0 || exists(field.type, rest));
    };
    const offered = errors.flatMap(
      ([, , message]) => message.split('not assignable')[1]?.match(/\w+(\.\w+)+(?=")/g) ?? [],
    );
    const strays = offered.filter(
      (path) => !['Post', 'User'].some((model) => exists(model, path.split('.'))),
    );
    expect([offered.length > 30, strays]).toEqual([true, []]);
  });
});

test('the example type-checks', () => {
  expect(typeErrors('-p', 'example')).toBe('');
});
