/** A locale that no person reads. It shows which texts can be translated, and whether longer ones would fit. */
export const PSEUDO_LOCALE = 'en-XA';

/** Puts a text between ⟦ and ⟧, and makes it at least a third longer. The filling can wrap, as words can. */
export function toPseudo(text: string): string {
  return `⟦${text}${' ~~'.repeat(Math.ceil(text.length / 9))}⟧`;
}
