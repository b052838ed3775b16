import { transformSync } from 'esbuild';
import { blocksIn } from './docs.js';

const AsyncFunction = (async () => {}).constructor;

/** The one block of a page that holds this text. */
export function sampleOf(page, text) {
  const found = blocksIn(page).filter(({ code }) => code.includes(text));
  if (found.length !== 1) throw new Error(`${found.length} blocks of ${page} hold "${text}".`);
  return found[0].code;
}

/** Runs that block, and gives what it declares. `given` holds the names that it takes for granted. */
export function runSample(page, text, given = {}) {
  const { code } = transformSync(sampleOf(page, text), { loader: 'ts' });
  const names = Array.from(
    code.matchAll(/^(?:export )?(?:const|(?:async )?function) (\w+)/gm),
    ([, name]) => name,
  );
  const body = code
    .replace(/^import (\w+) from/gm, 'import { default: $1 } from')
    .replace(/^import ({[^}]*}) from (".*");/gm, 'const $1 = await load($2);')
    .replace(/^export /gm, '');
  const scope = { load: (name) => import(name), ...given };
  return AsyncFunction(...Object.keys(scope), `${body}; return { ${names} };`)(...Object.values(scope));
}

/** Each model's options, as the manual's recipe for tenants by scope gives them. */
export async function scopesOfTheManual() {
  const scopes = {};
  await runSample('docs/deploying/tenants.md', 'scopeFrom', {
    refiner: (model, options) => Object.assign(scopes, { [model]: options }),
  });
  return scopes;
}
