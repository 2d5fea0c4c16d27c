import type { Definitions } from '../../host/modules';
import { CODE_ORIGIN } from '../../protocol';

const delivered = new WeakMap<object, Definitions>();

// What every compiled script calls.
Object.assign(window, {
  penumbraDefine: (_name: string, definitions: Definitions): void => {
    if (document.currentScript) delivered.set(document.currentScript, definitions);
  },
});

/** Runs a compiled script. It is a classic one, since a page never frees a module. */
export function loadScript(name: string): Promise<Definitions> {
  const script = Object.assign(document.createElement('script'), { src: `${CODE_ORIGIN}/${name}`, crossOrigin: '' });
  return new Promise((resolve, reject) => {
    const settle = (): void => {
      const definitions = delivered.get(script);
      delivered.delete(script);
      script.remove();
      if (definitions) resolve(definitions);
      else reject(new Error(`The script ${name} could not be loaded`));
    };
    script.addEventListener('load', settle);
    script.addEventListener('error', settle);
    document.head.append(script);
  });
}
