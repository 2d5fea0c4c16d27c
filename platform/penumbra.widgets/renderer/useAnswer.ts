import { log } from 'penumbra-rcp';
import { useEffect, useState } from 'react';

/**
 * Gives what `ask` resolves to, or `undefined` at first. Each new `ask` is called once, so memoise it. The last answer
 * stays until the new one has come, so that nothing flickers. A late answer of an earlier `ask` is ignored.
 */
export function useAnswer<Answer>(ask: () => Promise<Answer>): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    let current = true;
    ask().then(
      (value) => current && setAnswer(value),
      (error: unknown) => current && log.error('A view could not get its data', error),
    );
    return () => void (current = false);
  }, [ask]);
  return answer;
}
