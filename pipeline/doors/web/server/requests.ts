import { z } from "zod";
import { DokkitError } from "../../../../support/errors.js";

const id = z.string().min(1).max(500);
const text = z.string();

const action = z.discriminatedUnion("do", [
  z.object({ do: z.literal(["fill", "undo", "redo"]) }),
  z.object({ do: z.literal("set"), field: id, value: z.union([text, z.array(z.array(text))]) }),
  z.object({ do: z.literal("improve"), instruction: text, field: id.optional() }),
  z.object({
    do: z.literal("figure"),
    field: id,
    figure: id.optional(),
    caption: text.optional(),
    texts: z.array(text).optional(),
    picture: z.base64().optional(),
    remove: z.boolean().optional(),
  }),
  /** `shown` is the line as it was printed, and `text` as the user wants it. */
  z.object({ do: z.literal("write"), at: id, shown: text, text }),
  z.object({ do: z.literal("add"), at: id, text }),
  z.object({ do: z.literal(["remove", "restore"]), at: text, span: z.tuple([z.int(), z.int()]).optional() }),
]);

export type Action = z.infer<typeof action>;

export const RUN = z
  .object({ action, seen: z.int().optional(), language: z.enum(["ko", "en"]) })
  .refine(({ action, seen }) => action.do === "fill" || seen !== undefined, "seen: the revision is required");

export const WRITER = z.object({
  name: z.enum(["offline", "gemini", "openai"]),
  model: z.string().max(200).optional(),
  key: z.string().max(2000).optional(),
});

export const QUOTES = z.array(z.object({ source: text, place: text, quote: text }));
export const ROLE = z.enum(["form", "call", "sources", "unused"]);
export const MOVE = z.object({ name: id, from: ROLE, to: ROLE.optional() });
export const DOWNLOAD = z.object({ what: z.enum(["document", "pdf", "hwp", "redline", "facts"]), seen: z.int() });

export async function bodyOf<T>(request: Request, schema: z.ZodType<T>): Promise<T> {
  const parsed = schema.safeParse(await request.json().catch(() => undefined));
  if (parsed.success) return parsed.data;
  const fault = z.prettifyError(parsed.error);
  throw new DokkitError("usage", {
    en: `The request is not one that the workbench sends. Reload the page.\n${fault}`,
    ko: `작업 화면이 보내는 형식의 요청이 아닙니다. 새로 고쳐 주세요.\n${fault}`,
  });
}
