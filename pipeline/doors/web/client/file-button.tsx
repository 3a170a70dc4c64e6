import type { JSX } from "preact";
import { useRef } from "preact/hooks";

interface Props {
  label: string;
  takes: "files" | "folder" | "picture";
  look?: string;
  onFiles(files: File[]): void;
}

export function FileButton({ label, takes, look, onFiles }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const kind = { files: { multiple: true }, folder: { webkitdirectory: true }, picture: { accept: "image/*" } }[takes];
  return (
    <>
      <button type="button" class={look} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input
        {...kind}
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          currentTarget.value = "";
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
