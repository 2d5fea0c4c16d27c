import { log } from 'penumbra-rcp';
import { useEffect, useState } from 'react';

/**
 * What a memoised question resolves to; `undefined` at first. While a new question is open the last answer stands, so
 * nothing flickers, and a late answer to an old question is ignored.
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
