import { useState } from 'react';
import { messageOf } from '../../scenario/errors';
import { parseScenario, scenarioText } from '../../scenario/parse';
import { replaceScenario, useDocument, wholeScenario } from '../../state/document';
import { showDialog } from '../../state/page';

/** Text that was not applied outlives the dialog, for as long as the same scenario is open. */
const unapplied = new Map<number, string>();

export function Source() {
  const [{ opening }] = useState(useDocument.getState);
  const [original] = useState(() => scenarioText(wholeScenario()));
  const [text, setText] = useState(unapplied.get(opening) ?? original);
  const type = (typed: string): void => {
    unapplied.clear();
    if (typed !== original) unapplied.set(opening, typed);
    setText(typed);
  };
  const [error, setError] = useState('');
  const apply = (): void => {
    try {
      replaceScenario(parseScenario(text));
      unapplied.clear();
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
        onChange={({ target }) => type(target.value)}
      />
      <p className="error" role="alert">
        {error}
      </p>
      <div className="buttons">
        <button type="button" className="primary" onClick={apply}>
          Apply
        </button>
        {text !== original && (
          <button type="button" onClick={() => (type(original), setError(''))}>
            Discard my changes
          </button>
        )}
      </div>
    </>
  );
}
