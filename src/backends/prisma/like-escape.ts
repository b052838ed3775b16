import { SQLITE_ESCAPE_CODE } from '../../core/model/dialects.js';

const COMMENT = /--[^\n]*(?:\n|$)|\/\*(?:[^*]|\*(?!\/))*(?:\*\/|$)/.source;
const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]/.source;
/** The three forms in which Prisma writes `contains`, `startsWith` and `endsWith`. */
const PRISMA_LIKE = /\bLIKE \((?:'%' \|\| \?(?: \|\| '%')?|\? \|\| '%')\)/.source;
/** Prisma's pattern ends at its bracket. One that goes on is an app's own. */
const GOES_ON = `(?:\\s|${COMMENT})*(?:ESCAPE\\b|COLLATE\\b|\\|\\|)`;
/** Comments and quoted text are matched too, so that nothing inside them is. */
const PIECE = new RegExp(`${COMMENT}|${QUOTED}|${PRISMA_LIKE}(?!${GOES_ON})`, 'gi');

/** The escape character is one that no app's own pattern holds, so those keep their meaning. */
export function withLikeEscape(sql: string): string {
  if (!sql.includes('LIKE (')) return sql;
  return sql.replace(PIECE, (piece) =>
    piece.startsWith('LIKE') ? `${piece} ESCAPE char(${SQLITE_ESCAPE_CODE})` : piece,
  );
}
