import { promptText } from "../task.js";
import { type FailureKind, ServiceError } from "./failure.js";
import type { Attachment, Prompt, Reply, Service } from "./service.js";

/** Servers share no status and no wording for "this model takes no pictures". Only a second try tells. */
const REFUSALS: FailureKind[] = ["request", "model", "server"];

/** Services take at least this much in one picture. */
const LARGEST_PICTURE = 5_000_000;
const LONGEST_SIDE = 3500;

function unread(reason: string): Reply {
  return { text: "", truncated: false, blocked: reason, inputTokens: 0, outputTokens: 0 };
}

async function shrunk({ bytes }: Attachment): Promise<Attachment> {
  const { default: sharp } = await import("sharp");
  const smaller = sharp(bytes).rotate().resize(LONGEST_SIDE, LONGEST_SIDE, { fit: "inside", withoutEnlargement: true });
  return {
    bytes: await smaller.flatten({ background: "white" }).jpeg({ quality: 85 }).toBuffer(),
    mimeType: "image/jpeg",
  };
}

/** A scan that the service cannot take must not stop the run: the reader goes on by pages, or by OCR. */
async function askAboutScan(service: Service, prompt: Prompt, scan: Attachment, signal?: AbortSignal): Promise<Reply> {
  const isPdf = scan.mimeType === "application/pdf";
  if (isPdf && scan.bytes.length > service.largestPdf) return unread("the PDF is too large");
  const attachment = !isPdf && scan.bytes.length > LARGEST_PICTURE ? await shrunk(scan) : scan;
  return service.ask({ ...prompt, attachment }, signal).catch((error: unknown) => {
    if (error instanceof ServiceError && error.kind === "request") return unread(error.said);
    throw error;
  });
}

export function withoutPictures({ pictures, ...prompt }: Prompt): Prompt {
  return pictures ? { ...prompt, user: `${prompt.user}\n\n${promptText("no-pictures")}` } : prompt;
}

/** Asks again with the text alone where pictures are refused, and remembers it: for any picture, or for that many. */
export function tolerantOfBlindness(service: Service): Service {
  let fewestRefused = Number.POSITIVE_INFINITY;
  return {
    ...service,
    async ask(prompt, signal) {
      if (prompt.attachment) return askAboutScan(service, prompt, prompt.attachment, signal);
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
