import type { JSX } from "preact";
import type { Desk, Role, TrayFile } from "../../protocol.js";
import { FileButton } from "../file-button.js";
import { Icon, IconButton } from "../icons.js";
import { say, state } from "../state.js";
import { changeDesk } from "../sync.js";
import { addChosen, sizeText } from "./adding.js";

const ROLES: Role[] = ["form", "call", "sources", "unused"];

function FileRow({ name, role, bytes }: TrayFile): JSX.Element {
  const move = (to?: string): void => void changeDesk("files/move", { name, from: role, to });
  return (
    <li class={`file ${role}`}>
      <Icon name="file" />
      <span class="name" title={name}>
        {name.split("/").at(-1)}
      </span>
      <small>{sizeText(bytes)}</small>
      <select aria-label={say("roleOf", name)} value={role} onChange={(event) => move(event.currentTarget.value)}>
        {ROLES.map((one) => (
          <option key={one} value={one}>
            {say(one)}
          </option>
        ))}
      </select>
      <IconButton icon="close" label={say("takeOut", name)} onClick={() => move()} />
    </li>
  );
}

export function Files({ desk: { files, limits } }: { desk: Desk }): JSX.Element {
  const { adding } = state;
  return (
    <section class="card files">
      <header>
        <h2>
          {say("files")} {files.length > 0 && <span class="muted">{files.length}</span>}
        </h2>
        {files.length > 0 && (
          <button type="button" class="link" onClick={() => changeDesk("files/clear", {})}>
            {say("clear")}
          </button>
        )}
      </header>
      {files.length > 0 && (
        <ul>
          {files.map((file) => (
            <FileRow key={file.name} {...file} />
          ))}
        </ul>
      )}
      <div class={files.length > 0 ? "drop slim" : "drop"}>
        <Icon name="upload" />
        <p role="status">{adding ? say("adding", adding.done + 1, adding.total) : say("drop")}</p>
        <div class="row">
          <FileButton takes="files" label={say("chooseFiles")} onFiles={addChosen} />
          <FileButton takes="folder" label={say("chooseFolder")} onFiles={addChosen} />
        </div>
        <small>{say("limits", limits.files, sizeText(limits.fileBytes))}</small>
      </div>
    </section>
  );
}
