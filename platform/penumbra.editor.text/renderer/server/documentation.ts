/** A server's documentation comes from comments in anybody's code, so only plain formatting is let into the page. */

const FORMATTING = new Set('P BR HR PRE CODE SPAN EM STRONG UL OL LI BLOCKQUOTE TABLE THEAD TBODY TR TH TD'.split(' '));
/** The classes with which CodeMirror colours code begin with this character. */
const COLOUR_CLASSES = /^(ͼ\w+ ?)+$/;

export function keepFormatting(html: string): string {
  // What is in a template is neither loaded nor run.
  const template = document.createElement('template');
  template.innerHTML = html;
  for (const element of template.content.querySelectorAll('*')) {
    if (!FORMATTING.has(element.tagName)) element.replaceWith(...element.childNodes);
    for (const { name, value } of Array.from(element.attributes)) {
      if (name !== 'class' || !COLOUR_CLASSES.test(value)) element.removeAttribute(name);
    }
  }
  return template.innerHTML;
}
