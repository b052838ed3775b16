export const PROVIDERS = ['sqlite', 'postgresql', 'mysql'];

/** @returns {'sqlite' | 'postgresql' | 'mysql'} */
export function providerOf(url) {
  if (!url || url.startsWith('file:')) return 'sqlite';
  if (/^postgres(ql)?:/.test(url)) return 'postgresql';
  if (/^(mysql|mariadb):/.test(url)) return 'mysql';
  throw new Error('DATABASE_URL must start with file:, postgresql:// or mysql://.');
}
