import { registry } from 'penumbra-rcp';
import { useEffect, useReducer } from 'react';

/** Renders again whenever the registry changes. Gives a number that changes with it. */
export function useRegistry(): number {
  const [revision, advance] = useReducer((before: number) => before + 1, 0);
  useEffect(() => {
    const listening = registry.onChange(advance);
    return () => void listening.dispose();
  }, []);
  return revision;
}
