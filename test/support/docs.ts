import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

/** The fenced blocks of a Markdown page, or of the JSDoc in a source file. */
export function blocksIn(file) {
  const text = readFileSync(file, 'utf8').replace(file.endsWith('.ts') ? /^ *\* ?/gm : /^$/g, '');
  return [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    place: `${file}:${text.slice(0, index).split('\n').length}`,
  }));
}
