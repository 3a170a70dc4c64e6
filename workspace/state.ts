import { DokkitError } from "../support/errors.js";

export const FORMAT_VERSION = 1;

/** Which form is being filled, from what and how. Digests name files in `objects/`. */
export interface Setup {
  /** The template's file name without its extension. */
  name: string;
  /** Where the template was, relative to the workspace. It is only kept out of the sources. */
  path: string;
  /** The digest of the user's file, which may be an HWP or DOC. It is not stored. */
  original: string;
  /** The editable DOCX or HWPX. */
  template: string;
  /** The first source folder or file, relative to the workspace, so that the two can move together. */
  sources: string;
  /** The others, where several were given. */
  moreSources?: string[];
  analysis: string;
  /** Who had the last word on the analysis: `structure`, a model writer's name, or `user`. */
  analyst: string;
  writer: string;
  model?: string;
  images: boolean;
  maxImages?: number;
  /** The call for applications, relative to the workspace. */
  call?: string;
  panel?: boolean;
  thresholds?: Record<string, number>;
}

export interface State {
  version: number;
  /** The last phase that the latest run finished. */
  phase: number;
  /** The revision that `output/` shows. */
  revision?: number;
  setup?: Setup;
}

/** Turns a state of one version into that of the next, and may change the other files under `root` to match. */
export type Migration = (state: Record<string, unknown>, root: string) => Record<string, unknown>;

/** Entry `n` leads from version `n` to `n + 1`. */
const MIGRATIONS: Record<number, Migration> = {};

/** Brings a parsed `state.json` up to date. Whatever has no known version is left for the schema to refuse. */
export function migrate(
  stored: unknown,
  root: string,
  migrations: Record<number, Migration> = MIGRATIONS,
  target: number = FORMAT_VERSION,
): unknown {
  const version = (stored as { version?: unknown } | null)?.version;
  if (typeof version !== "number" || version === target) return stored;
  if (version > target) {
    throw new DokkitError("workspace", {
      en: `${root} was made by a newer Dokkit (format ${version}; this one reads up to ${target}). It was left untouched. Update Dokkit, or choose another folder with --workspace.`,
      ko: `${root} 폴더는 더 새로운 Dokkit이 만들었습니다(형식 ${version}, 이 버전은 ${target}까지 읽음). 폴더는 건드리지 않았습니다. Dokkit을 업데이트하거나 --workspace로 다른 폴더를 지정해 주세요.`,
    });
  }
  const step = migrations[version];
  if (!step) return undefined;
  return migrate({ ...step(stored as Record<string, unknown>, root), version: version + 1 }, root, migrations, target);
}
