import { useState } from 'react';
import { messageOf } from '../../scenario/errors';
import { parseScenario, scenarioText } from '../../scenario/parse';
import { replaceScenario, wholeScenario } from '../../state/document';
import { showDialog } from '../../state/page';

export function Source() {
  const [text, setText] = useState(() => scenarioText(wholeScenario()));
  const [error, setError] = useState('');
  const apply = (): void => {
    try {
      replaceScenario(parseScenario(text));
      showDialog(null);
    } catch (refusal) {
      setError(messageOf(refusal));
    }
  };
  return (
    <>
      <textarea
        aria-label="Scenario JSON"
        rows={20}
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <p className="error" role="alert">
        {error}
      </p>
      <button type="button" className="primary" onClick={apply}>
        Apply
      </button>
    </>
  );
}
