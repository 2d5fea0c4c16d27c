import { runBundles } from '../support/platform';

/** A running application that has added these sites. */
export async function customerOf(sites, bundles = {}, options = {}) {
  const app = await runBundles(bundles, options);
  for (const { url, key } of sites) await app.sites.add(url, key);
  return {
    ...app,
    install: async (...ids) => app.sites.install(await app.sites.plan(ids)),
    update: async () => (await app.sites.check(), app.sites.update(await app.sites.plan())),
    offer: async (id) => (await app.sites.read()).plugins.find((plugin) => plugin.id === id),
    /** Such as `a 1.0.0 active`. */
    installed: async () =>
      (await app.platform.read()).filter((one) => !one.builtIn).map((one) => `${one.id} ${one.version} ${one.state}`),
  };
}
