import type { Comment } from "../../formats/docx/redline/comments.js";
import { trackChanges } from "../../formats/docx/redline/track.js";
import { openDocument } from "../../formats/open.js";
import { Package } from "../../formats/package.js";
import { DokkitError } from "../../support/errors.js";
import type { Message, WithWarnings } from "../../support/message.js";

export interface RedlineInput {
  /** The earlier revision, or the blank form. */
  before: Uint8Array;
  after: Uint8Array;
  comments: Comment[];
}

const UNCHANGED: Message = {
  en: "The two revisions have the same text and pictures, so the redline marks no change of content.",
  ko: "두 수정본의 글과 그림이 같아서 변경 추적 문서에 표시할 내용 변경이 없습니다.",
};

const HAD_PENDING: Message = {
  en: "The document already had tracked changes. The redline treats them as accepted; the document itself still has them.",
  ko: "문서에 이미 변경 추적 내용이 있었습니다. 변경 추적 문서에서는 이를 적용한 것으로 보았고, 원래 문서에는 그대로 남아 있습니다.",
};

function strayComments(count: number): Message {
  return {
    en: `Comments whose text was not found in the document are on its first paragraph instead: ${count}.`,
    ko: `본문에서 위치를 찾지 못한 메모 ${count}개는 첫 문단에 달았습니다.`,
  };
}

/** `after` with Word's tracked changes against `before`. Accepting all gives its text, rejecting all the earlier text. */
export function redline({ before, after, comments }: RedlineInput): WithWarnings<Uint8Array> {
  if ([before, after].some((bytes) => openDocument(bytes).format !== "docx")) {
    throw new DokkitError("usage", {
      en: "Tracked changes can be exported for DOCX only. For an HWPX, report.html compares the revisions.",
      ko: "변경 추적 문서는 DOCX만 내보낼 수 있습니다. HWPX의 바뀐 점은 report.html에서 확인해 주세요.",
    });
  }
  const files = new Package(after);
  const { changed, hadPending, strays } = trackChanges(new Package(before), files, comments);
  const warnings = [
    ...(changed ? [] : [UNCHANGED]),
    ...(hadPending ? [HAD_PENDING] : []),
    ...(strays.length > 0 ? [strayComments(strays.length)] : []),
  ];
  return { value: files.save(), warnings };
}
