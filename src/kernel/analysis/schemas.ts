/** Finds a point's schema, and joins it with what it includes. */
import type { Problem } from '../../api';
import type { Position } from '../../protocol/contribution';
import { didYouMean } from '../../util/suggest';
import { locate } from '../bundles/files';
import { Memo } from '../collections';
import { type Code, fault, problemIn, quote } from '../descriptors/problems';
import type { InstalledBundle } from '../model';
import type { ElementRule, Schema } from '../schema/model';
import { walk } from '../schema/occurrences';
import { includedPath, type SchemaFile } from '../schema/parse';
import type { DeclaredPoint } from './declarations';
import { xmlProblem } from './report';

const memo = new Memo<SchemaFile, Schema>();

export function loadSchema(
  { author, element, data }: DeclaredPoint,
  bundleNamed: (id: string) => InstalledBundle | undefined,
  problems: Problem[],
): Schema | undefined {
  const path = element.attributes.schema?.trim();
  if (!path) return undefined;
  const root = author.descriptors.sideFiles.schema(path);
  if (!root) {
    // A file that is there but cannot be parsed was reported when it was read.
    if (locate(author.descriptors.tree, path)) return undefined;
    const message = `The schema ${quote(path)} is not in the bundle, so extensions of ${data.id} are not checked.`;
    problems.push(
      xmlProblem(author, element, 'schema', {
        code: 'schema-not-found',
        message,
        remedy: 'Add the file, or correct the path.',
      }),
    );
    return undefined;
  }

  const owners = new Map([[root, author]]);
  const report = (file: SchemaFile, code: Code, position: Position, message: string, remedy: string): void => {
    const { id, files } = owners.get(file)!;
    problems.push(problemIn(id, files.describe(file.path), fault(code, position, message, remedy)));
  };
  let isComplete = true;
  for (const [file, owner] of owners) {
    for (const include of file.includes) {
      const target = includedPath(file, include.location);
      const holder = target.bundle === undefined || target.bundle === owner.id ? owner : bundleNamed(target.bundle);
      const included = holder?.descriptors.sideFiles.schema(target.path);
      if (holder && included) owners.set(included, owners.get(included) ?? holder);
      else {
        isComplete = false;
        const remedy = holder ? 'Add or mend the file, or correct the path.' : `Install ${target.bundle}.`;
        report(
          file,
          'schema-not-found',
          include,
          `The included schema ${quote(include.location)} cannot be read.`,
          remedy,
        );
      }
    }
  }

  const schema = memo.get(root, [...owners.keys()], () => {
    const elements = new Map<string, ElementRule>();
    for (const file of owners.keys())
      for (const rule of file.elements) if (!elements.has(rule.name)) elements.set(rule.name, rule);
    return { title: `${root.path} of ${author.id}`, documentation: root.documentation, elements };
  });
  for (const { content } of isComplete ? root.elements : []) {
    walk(content, { min: 1, max: 1 }, (particle) => {
      if (particle.kind !== 'element' || schema.elements.has(particle.name)) return;
      const remedy = didYouMean(particle.name, schema.elements.keys()) ?? `Add <element name="${particle.name}">.`;
      report(
        root,
        'invalid-schema',
        particle,
        `The element ${quote(particle.name)} is not declared, so it is not checked.`,
        remedy,
      );
    });
  }
  return schema;
}
