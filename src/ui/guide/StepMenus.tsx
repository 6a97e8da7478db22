// The menus at the head of a lesson and of an exercise.
import { Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Lesson } from '../../lessons/lesson';
import { useDocument } from '../../state/document';
import { present, stopPresenting } from '../../state/exercise';
import { copyLesson, leaveLesson } from '../../state/lessons';
import { showDialog } from '../../state/page';
import { useViewOption } from '../../state/view';
import { MenuButton, MenuItem } from '../inputs/MenuButton';

function StepMenu({ label, title, children }: { label: string; title: string; children: ReactNode }) {
  return (
    <MenuButton className="icon" aria-label={label} title={title} content={children}>
      <Ellipsis size={19} aria-hidden />
    </MenuButton>
  );
}

interface LessonProps {
  lesson: Lesson;
  number: number;
  onRestart: () => void;
  onLink: () => void;
}

export function LessonMenu({ lesson, number, onRestart, onLink }: LessonProps) {
  const isPresenting = useViewOption('present');
  return (
    <StepMenu label="Lesson menu" title="Link, present, edit or leave">
      <MenuItem action={onRestart}>Start again</MenuItem>
      <MenuItem action={onLink}>Link to this step</MenuItem>
      <MenuItem action={isPresenting ? stopPresenting : present}>
        {isPresenting ? 'Stop presenting' : 'Present'}
      </MenuItem>
      <MenuItem action={() => copyLesson(lesson, number)}>Edit a copy of this lesson</MenuItem>
      <MenuItem action={leaveLesson}>Leave the lesson</MenuItem>
    </StepMenu>
  );
}

/** Homework cannot be started again, so it gives no `onRestart`. */
export function ExerciseMenu({ hasEditor, onRestart }: { hasEditor: boolean; onRestart?: () => void }) {
  const isExercise = useDocument(({ scenario }) => scenario.exercise !== undefined);
  return (
    <StepMenu label="Exercise menu" title="Start again, share or leave">
      {onRestart && <MenuItem action={onRestart}>Start again</MenuItem>}
      {hasEditor && <MenuItem action={() => showDialog('share')}>Share</MenuItem>}
      <MenuItem action={() => showDialog('gallery')}>Gallery and your work</MenuItem>
      <MenuItem action={() => showDialog('new')}>New model</MenuItem>
      {hasEditor && <hr />}
      {/* A student is warned that the editor holds the answers. */}
      {hasEditor && (
        <MenuItem action={stopPresenting}>{`Open in the editor${isExercise ? ', with the answers' : ''}`}</MenuItem>
      )}
    </StepMenu>
  );
}

export const PresenterButtons = () => (
  <>
    <button type="button" onClick={() => showDialog('share')}>
      Share
    </button>
    <button type="button" onClick={stopPresenting}>
      Stop presenting
    </button>
  </>
);
