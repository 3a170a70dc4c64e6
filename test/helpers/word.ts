/** Pieces of WordprocessingML, for forms with native fields. */
export const run = (text) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;
export const line = (...inner) => ({ xml: `<w:p>${inner.join("")}</w:p>` });
export const control = (settings, text) =>
  `<w:sdt><w:sdtPr>${settings}</w:sdtPr><w:sdtContent>${run(text)}</w:sdtContent></w:sdt>`;
export const mark = (type, inner = "") => `<w:r><w:fldChar w:fldCharType="${type}">${inner}</w:fldChar></w:r>`;
export const field = (code, data, text) =>
  `${mark("begin", data && `<w:ffData>${data}</w:ffData>`)}<w:r><w:instrText>${code}</w:instrText></w:r>${mark("separate")}${text && run(text)}${mark("end")}`;
export const relations = (...links) =>
  `<Relationships>${links.map(([type, target], index) => `<Relationship Id="r${index}" Type="x/${type}" Target="${target}"/>`).join("")}</Relationships>`;
export const code = (text) =>
  `<w:r><w:instrText xml:space="preserve">${text.replaceAll("<", "&lt;")}</w:instrText></w:r>`;
