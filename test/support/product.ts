/** The extension that declares the product Ledger. */
export function product(attributes: string, children = '') {
  return `<extension point="penumbra.workbench.product"><product name="Ledger" ${attributes}>${children}</product></extension>`;
}
