/** The project's own rules for oxlint. It is JavaScript because oxlint cannot load TypeScript on Node 20. */

const EFFECT = /^use(Layout|Insertion)?Effect$/;
/** In newer versions of Chromium these give a promise, whatever their types say. */
const SCROLLING = /^scroll(IntoView|To|By)?$/;

const nameOf = (callee) => callee.name ?? callee.property?.name ?? '';

/** The calls whose result may be the value of an expression. */
function callsIn(node) {
  if (node?.type === 'CallExpression') return [node];
  if (node?.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(callsIn);
  if (node?.type === 'LogicalExpression') return callsIn(node.right);
  return node?.expression ? callsIn(node.expression) : [];
}

/** React takes what an effect or a ref callback returns for its clean-up, and fails on anything but a function. */
const noAccidentalCleanUp = {
  create(context) {
    const check = (callback) => {
      if (!callback?.body) return;
      const { body } = callback;
      const returned = body.type === 'BlockStatement' && body.body.filter(({ type }) => type === 'ReturnStatement');
      const calls = returned
        ? returned.flatMap(({ argument }) => callsIn(argument)).filter(({ callee }) => SCROLLING.test(nameOf(callee)))
        : callsIn(body);
      const message =
        'React takes this result for a clean-up. Put the call in braces, with `return` only if it is one.';
      for (const node of calls) context.report({ node, message });
    };
    return {
      CallExpression: (node) => EFFECT.test(nameOf(node.callee)) && check(node.arguments[0]),
      JSXAttribute: (node) => node.name.name === 'ref' && check(node.value?.expression),
    };
  },
};

export default { meta: { name: 'penumbra' }, rules: { 'no-accidental-clean-up': noAccidentalCleanUp } };
