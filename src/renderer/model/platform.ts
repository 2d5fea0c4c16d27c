/** Node 20, where the model's tests run, has no `navigator`. */
const system = globalThis.navigator?.platform ?? '';

export const IS_MAC: boolean = system.startsWith('Mac');
export const PLATFORM = IS_MAC ? 'mac' : system.startsWith('Win') ? 'windows' : 'linux';
