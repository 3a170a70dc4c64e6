import type { JSX } from "preact";

/** A field's label, with the heading that it stands under. */
export function Title({ text }: { text: string }): JSX.Element {
  const [label, ...above] = text.split(" › ").reverse();
  return (
    <span class="title">
      <b>{label}</b> {above.length > 0 && <span>{above.reverse().join(" · ")}</span>}
    </span>
  );
}
