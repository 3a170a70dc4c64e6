import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ShownFigure, Surroundings } from "../../protocol.js";
import { post } from "../api.js";
import { say } from "../state.js";

/** The quotes show at once, and the passages around them when the worker has found them. */
export function Quotes({ evidence }: Pick<ShownFigure, "evidence">): JSX.Element {
  const [around, setAround] = useState<Surroundings[]>([]);
  useEffect(() => {
    post<Surroundings[]>("passages", evidence).then(setAround, () => setAround([]));
  }, [evidence]);
  return (
    <section class="evidence" aria-label={say("source")}>
      {evidence.length === 0 && <small>{say("noSource")}</small>}
      {evidence.map(({ source, place, quote }, index) => {
        const { before, after } = around[index] ?? {};
        return (
          <blockquote key={index}>
            <cite title={source}>{[source.split("/").at(-1), place].filter(Boolean).join(" · ")}</cite>
            {before}
            {before || after ? <mark>{quote}</mark> : quote}
            {after}
          </blockquote>
        );
      })}
    </section>
  );
}
