/** Small bundles for tests. Their code can use the whole API without importing it. */
import type { BundleSpec } from './bundles';

const IMPORTS = `import { actions, Broadcaster, bundle, consoles, Job, jobs, log, platform, preferences, problems, registry, workbench } from 'penumbra-rcp';`;

/** The import stands on the code's first line, so that line numbers are the code's own. */
export function source(code: string) {
  return `${IMPORTS} ${code}`;
}

export function merge(...specs: BundleSpec[]): BundleSpec {
  const xml = specs.flatMap(({ pluginXml }) => pluginXml ?? []);
  return {
    headers: Object.assign({}, ...specs.map(({ headers }) => headers)),
    files: Object.assign({}, ...specs.map(({ files }) => files)),
    pluginXml: xml.length > 0 ? xml.join('\n') : undefined,
  };
}

/** `members` is the body of the class, and `prelude` what stands before it. */
export function activator(members: string, prelude = ''): BundleSpec {
  return {
    headers: { 'Bundle-Activator': 'Activator' },
    files: { 'main/Activator.ts': source(`${prelude} export class Activator { ${members} }`) },
  };
}

/** An activator that prints `start NAME` and `stop NAME`. */
export function talkative(name: string) {
  return activator(`start() { console.log('start ${name}'); } stop() { console.log('stop ${name}'); }`);
}

/** `body` is that of an async `run(variables)`. */
export function action(id: string, body: string, side = 'main', prelude = ''): BundleSpec {
  const name = `Action_${id.replaceAll('.', '_')}`;
  return {
    pluginXml: `<extension point="penumbra.actions.handlers"><ActionHandler id="${id}" handlerClass="${name}"/></extension>`,
    files: { [`${side}/${name}.ts`]: source(`${prelude} export class ${name} { async run(variables) { ${body} } }`) },
  };
}

export function point(id: string): BundleSpec {
  return { pluginXml: `<extension-point id="${id}" name="${id}"/>` };
}

export function listener(to: string, members: string, side = 'main'): BundleSpec {
  return {
    pluginXml: `<extension point="${to}"><listener class="Listener"/></extension>`,
    files: { [`${side}/Listener.ts`]: source(`export class Listener { ${members} }`) },
  };
}

/** A listener that prints all that happens to it, after its name. Its event is `ping`. */
export function recorder(to: string, name: string, side = 'main') {
  const members = `
    constructor() { console.log('${name} new'); }
    initialize(source) { console.log('${name} initialize ' + source); }
    ping(value) { console.log('${name} ping ' + value); return '${name}:' + value; }
    terminate() { console.log('${name} terminate'); }`;
  return listener(to, members, side);
}

/** An activator that sends one `ping` as it starts, and does not wait for it to arrive. */
export function pinging(to: string) {
  return activator(`start() {
    const broadcaster = new Broadcaster('${to}');
    broadcaster.open('me');
    broadcaster.send('ping', 1);
  }`);
}

export function product(attributes: string, children = '', ...more: BundleSpec[]) {
  const pluginXml = `<extension point="penumbra.workbench.product"><product ${attributes}>${children}</product></extension>`;
  return merge({ pluginXml }, ...more);
}

export function requiring(bundles: string): BundleSpec {
  return { headers: { 'Require-Bundle': bundles } };
}

export const LAZY: BundleSpec = { headers: { 'Bundle-ActivationPolicy': 'lazy' } };

/** A view that opens beside the Console, and draws the JSX `content`. */
export function view(id: string, content: string, prelude = ''): BundleSpec {
  const place = 'open="true" relative="penumbra.console.view" relationship="right"';
  return {
    pluginXml: `<extension point="penumbra.workbench.views"><view id="${id}" name="${id}" class="View" ${place}/></extension>`,
    files: { 'renderer/View.tsx': source(`${prelude}\nexport const View = () => ${content};`) },
  };
}

export const OWN_PROCESS: BundleSpec = { headers: { 'Penumbra-Process': 'own' } };
