/** Tells the teacher why something would not work as it is meant to. */
export const Flaw = ({ text }: { text: string | null }) =>
  text && (
    <p className="warning" role="status">
      {text}
    </p>
  );
