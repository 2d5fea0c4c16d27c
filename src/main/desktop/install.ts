import type { Logger } from '../../host/log';
import { declarationsOf } from '../../kernel/analysis/declarations';
import { type Change, InstallError, type Installer } from '../../kernel/install';
import { readSource } from '../../kernel/install/sources';
import { PLATFORM } from '../../kernel/stores/log';
import { allowancesIn } from '../../protocol/policy';
import { nameForCustomers } from '../../protocol/product';
import type { Desktop } from '../../protocol/shell';
import { messageOf } from '../../util/errors';

interface Dependencies {
  readonly installer: Pick<Installer, 'apply' | 'preview'>;
  readonly folders: readonly string[];
  readonly log: Logger;
}

/** Installs what the user has dropped or chosen. The user reads what went wrong, and the log has the details. */
export function createInstalling({ installer, folders, log }: Dependencies): Pick<Desktop, 'examine' | 'install'> {
  const logDetail = (error: unknown): void => {
    if (error instanceof InstallError && error.detail) log('warning', PLATFORM, `${error.message}\n${error.detail}`);
  };
  return {
    examine: async (dropped) => {
      const unusable: string[] = [];
      const paths: string[] = [];
      for (const path of dropped) {
        try {
          await readSource(path, folders);
          paths.push(path);
        } catch (error) {
          logDetail(error);
          unusable.push(messageOf(error));
        }
      }
      if (paths.length === 0) return { candidates: [], obstacles: [], unusable };
      const { bundles, changes, obstacles } = await installer.preview(adding(paths));
      for (const { id, message, detail } of obstacles) log('warning', id, `${message}\n${detail}`);
      const candidates = bundles.map((bundle) => ({
        path: bundle.location,
        name: nameForCustomers(bundle),
        version: bundle.version,
        replaces: changes.find(({ id }) => id === bundle.id)?.from,
        allowances: allowancesIn(declarationsOf({ bundle, fragments: [] }).extensions.map(({ data }) => data)),
      }));
      return { candidates, obstacles: obstacles.map(({ message }) => message), unusable };
    },
    install: async (paths) => {
      try {
        await installer.apply(adding(paths));
      } catch (error) {
        logDetail(error);
        throw error;
      }
    },
  };
}

function adding(paths: readonly string[]): Change {
  return { add: paths.map((path) => ({ path })) };
}
