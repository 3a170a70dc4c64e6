import { upload } from "../api.js";
import { state, tell, update } from "../state.js";
import { changeDesk, report } from "../sync.js";
import { messageOf } from "../words.js";

/** A file with its path inside the dropped folder. */
type Named = [name: string, file: File];

const HIDDEN = /(^|\/)(\.|~\$|node_modules(\/|$)|__MACOSX(\/|$))/;

let queue: Promise<void> = Promise.resolve();

export function sizeText(bytes: number): string {
  return bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} KB` : `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
}

/** Stops once there are more than `most`, since someone may drop a whole disk. */
async function collect(entry: FileSystemEntry, into: Named[], most: number): Promise<void> {
  if (HIDDEN.test(entry.name) || into.length > most) return;
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    into.push([entry.fullPath.slice(1), file]);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const more = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await more(); batch.length > 0; batch = await more())
    for (const child of batch) await collect(child, into, most);
}

async function send(files: Named[]): Promise<void> {
  const { files: most = 0, fileBytes = 0 } = state.desk?.limits ?? {};
  if (files.length > most) return tell({ tone: "error", message: messageOf("tooMany", most) });
  const added: string[] = [];
  for (const [done, [name, file]] of files.entries()) {
    update({ adding: { done, total: files.length } });
    if (file.size > fileBytes) tell({ tone: "error", message: messageOf("tooLarge", name, sizeText(fileBytes)) });
    else await upload(name, file).then(() => added.push(name), report);
  }
  await changeDesk("files/sort", added);
  update({ adding: undefined });
}

function add(files: Named[]): void {
  queue = queue.then(() => send(files));
}

export function addChosen(files: File[]): void {
  const named = files.map((file): Named => [file.webkitRelativePath || file.name, file]);
  add(named.filter(([name]) => !HIDDEN.test(name)));
}

export async function addDropped({ items, files }: DataTransfer): Promise<void> {
  // The items are gone once the event's handler has returned.
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return addChosen([...files]);
  const found: Named[] = [];
  for (const entry of entries)
    await collect(entry, found, state.desk?.limits.files ?? 0).catch(() =>
      tell({ tone: "error", message: messageOf("unreadable", entry.name) }),
    );
  add(found);
}
