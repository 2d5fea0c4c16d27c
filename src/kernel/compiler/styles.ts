/** Compiles an imported style sheet to the code that adds it to the page. */
import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from 'esbuild';
import { hashOf } from '../../node-host/hash';
import { GLOBALS } from '../../node-host/modules/wrapper';
import { toDiagnostic } from './diagnostics';
import { outputOf } from './emit';
import { pathIn, urlPathOf } from './job';
import type { Session } from './session';

/** Stands for the URL of the bundle's root, which is new with each run. */
const FILES = 'penumbra-files:/';
const CSS_MODULE = /\.module\.css$/i;
const CLASS_LINE = /^ {2}(?:(".*")|(\S+)): "(.*)",?$/gm;

/** With `asText`, the code exports the sheet's text and adds nothing. */
export async function compileStyleSheet(session: Session, file: string, asText: boolean): Promise<string> {
  const { esbuild, job } = session;
  const isModule = CSS_MODULE.test(file);
  const built = await esbuild.build({
    ...session.options,
    stdin: {
      contents: `export ${isModule ? '{ default }' : '{}'} from ${JSON.stringify(file)};`,
      resolveDir: job.root,
    },
    charset: 'utf8',
    ignoreAnnotations: true,
    conditions: ['style'],
    mainFields: ['style', 'main'],
    plugins: [sheetPlugin(session)],
  });
  // A browser skips what it cannot parse, and so the rest of the sheet still applies.
  for (const warning of built.warnings.filter(({ location }) => !location?.file.includes('node_modules'))) {
    session.warnings.push({ ...toDiagnostic(warning, job), severity: 'warning', code: 'compile-warning' });
  }
  const [directive] = /@(tailwind|apply)\b/.exec(outputOf(built, '.css').replace(/\/\*[^]*?\*\//g, '')) ?? [];
  if (directive && !file.includes('node_modules')) {
    const message = `${directive} has no effect, since Tailwind has not compiled this sheet.`;
    const remedy = "Run Tailwind's command on it and import the result, as docs/libraries.md shows.";
    const place = { file: pathIn(job.root, file), line: 1, column: 1 };
    session.warnings.push({ severity: 'warning', code: 'compile-warning', message, remedy, ...place });
  }
  const { css, classes } = makeUnique(
    outputOf(built, '.css'),
    isModule ? outputOf(built, '.js') : '',
    hashOf([file]).slice(0, 6),
  );
  const text = css
    .split(FILES)
    .map((part) => JSON.stringify(part))
    .join(` + ${GLOBALS}.filesUrl + `);
  if (asText) return `export default ${text};`;
  const adding = `${GLOBALS}.addStyleSheet(${JSON.stringify(pathIn(job.root, file))}, ${text});`;
  return `${job.side === 'renderer' ? adding : ''} module.exports = ${JSON.stringify(classes)};`;
}

/** esbuild names a CSS module's classes after the file, which is not enough among many bundles. */
function makeUnique(css: string, script: string, suffix: string): { css: string; classes: Record<string, string> } {
  const classes: Record<string, string> = {};
  const names = new Set<string>();
  for (const [, quoted, plain = '', value = ''] of script.matchAll(CLASS_LINE)) {
    for (const name of value.split(' ')) names.add(name);
    classes[quoted ? (JSON.parse(quoted) as string) : plain] = value.replace(/\S+/g, `$&_${suffix}`);
  }
  const rename = (word: string): string => (names.has(word.replaceAll('\\', '')) ? `${word}_${suffix}` : word);
  return { css: names.size > 0 ? css.replace(/url\(.*?\)|(?:[\w\u0080-\uffff-]|\\.)+/g, rename) : css, classes };
}

function sheetPlugin(session: Session): Plugin {
  return {
    name: 'sheet',
    setup(build): void {
      build.onResolve({ filter: /./ }, (args) => {
        if (args.pluginData) return undefined;
        if (/^[^./#]/.test(args.path)) session.findLibrary(args.resolveDir, args.path.replace(/^~/, ''));
        return args.kind === 'url-token' ? resolveUrl(session, build, args) : undefined;
      });
      build.onLoad({ filter: /./ }, ({ path }) => {
        const text = session.refusalOf(path);
        if (text) return { errors: [{ text }] };
        return { contents: session.readText(path), loader: CSS_MODULE.test(path) ? 'local-css' : 'css' };
      });
    },
  };
}

async function resolveUrl(session: Session, build: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult> {
  const { path, kind, resolveDir } = args;
  if (/^([a-z][\w+.-]*:|#|\/\/)/i.test(path)) return { external: true };
  const found = await build.resolve(path.replace(/^~/, ''), { kind, resolveDir, pluginData: true });
  const text = found.errors[0]?.text ?? session.refusalOf(found.path);
  if (text) return resolveDir.includes('node_modules') ? { external: true } : { errors: [{ text }] };
  return { path: FILES + urlPathOf(session.job.root, found.path) + found.suffix, external: true };
}
