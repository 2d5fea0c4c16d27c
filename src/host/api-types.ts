/** One bundle's instance of `penumbra-rcp`. */
export type Api = typeof import('../api');

/** One bundle's instance of `penumbra-rcp/react`. */
export type Hooks = typeof import('../api/react');
