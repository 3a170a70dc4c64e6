import { promptText } from "../task.js";
import { type FailureKind, ServiceError } from "./failure.js";
import type { Prompt, Service } from "./service.js";

/** Servers share no status and no wording for "this model takes no pictures". Only a second try tells. */
const REFUSALS: FailureKind[] = ["request", "model", "server"];

export function withoutPictures({ pictures, ...prompt }: Prompt): Prompt {
  return pictures ? { ...prompt, user: `${prompt.user}\n\n${promptText("no-pictures")}` } : prompt;
}

/** Asks again with the text alone where pictures are refused, and remembers it: for any picture, or for that many. */
export function tolerantOfBlindness(service: Service): Service {
  let fewestRefused = Number.POSITIVE_INFINITY;
  return {
    ...service,
    async ask(prompt, signal) {
      const count = prompt.pictures?.length ?? 0;
      if (count === 0 || count >= fewestRefused) return service.ask(withoutPictures(prompt), signal);
      try {
        return await service.ask(prompt, signal);
      } catch (error) {
        if (!(error instanceof ServiceError && REFUSALS.includes(error.kind))) throw error;
        const reply = await service.ask(withoutPictures(prompt), signal);
        fewestRefused = /too (?:many|large|long)|at most|exceed/i.test(error.said) ? Math.min(fewestRefused, count) : 1;
        return reply;
      }
    },
  };
}
