import { LESSONS } from '../../lessons';
import { openLesson } from '../../state/lessons';

export default function LessonList() {
  return (
    <>
      <p className="hint">Each takes five to ten minutes. You predict, try it, and then read why.</p>
      <div className="cards">
        {LESSONS.map(({ id, title, summary }, index) => (
          <button key={id} type="button" className="card" onClick={() => openLesson(id, 1)}>
            <b>{`${index + 1}. ${title}`}</b>
            <span className="hint">{summary}</span>
          </button>
        ))}
      </div>
    </>
  );
}
