import { type Box, box, type Grid, grid, type Layout, type Look, type Node, text } from "./layout.js";

const NAVY = "1F3864";
const PALE = "E8EDF5";
const BLUE: Look = { color: "0000FF", size: 9.5 };
const TITLE = "2027년 새싹기업 사업화 지원사업 사업계획서";

const gap = (): Node => text("", { size: 6 });
const label = (name: string, shape: Omit<Box, "nodes"> = {}): Box =>
  box(name, { bold: true, align: "center" }, { fill: PALE, ...shape });
const sample = (content: string, shape: Omit<Box, "nodes"> = {}): Box =>
  box(content, { ...BLUE, align: "center" }, shape);
const hint = (content: string, shape: Omit<Box, "nodes"> = {}): Box => box(content, BLUE, shape);
const part = (name: string, look: Look = {}): Node =>
  text(`□ ${name}`, { size: 14, bold: true, color: NAVY, before: 10, after: 3, keep: true, ...look });
const guide = (...lines: string[]): Grid => grid([1], [[hint(lines.join("\n"))]], "dashed");

function banner(title: string): Grid {
  return grid(
    [1],
    [[box(title, { size: 18, bold: true, color: "FFFFFF", align: "center" }, { fill: NAVY, height: 50 })]],
  );
}

function chapter(number: number, title: string): Node[] {
  const name = box(title, { size: 14, bold: true, color: NAVY, keep: true }, { fill: PALE, height: 30 });
  return [
    gap(),
    grid(
      [1, 13],
      [
        [
          box(String(number), { size: 14, bold: true, color: "FFFFFF", align: "center", keep: true }, { fill: NAVY }),
          name,
        ],
      ],
    ),
  ];
}

function section(heading: string, ...lines: string[]): Node[] {
  const stubs = [text("◦ ", { before: 5, indent: 4 }), text("- ", { indent: 16 }), text("- ", { indent: 16 })];
  return [
    text(heading, { size: 12, bold: true, before: 10, after: 3, keep: true }),
    guide(...lines),
    ...stubs,
    ...stubs,
    text(""),
    text(""),
  ];
}

function list(caption: string, columns: number[], header: string[], samples: string[][], total: Box[] = []): Node[] {
  const rows = [
    header.map((name) => label(name)),
    ...samples.map((row) => row.map((cell) => sample(cell))),
    header.map((_, at) => sample(at === 0 ? "…" : "")),
  ];
  return [
    text(`< ${caption} >`, { bold: true, align: "center", before: 8, after: 3, keep: true }),
    grid(columns, total.length > 0 ? [...rows, total] : rows),
    gap(),
  ];
}

const contents: Node[] = [
  text("※ 이 목차 페이지는 작성을 돕기 위한 것이므로 제출할 때 삭제", { ...BLUE, size: 10.5, after: 6 }),
  banner("사업계획서 작성 목차"),
  gap(),
  grid(
    [3, 7],
    [
      [label("구분"), label("담을 내용")],
      ...[
        ["신청 현황", "기업과 과제의 기본 사항, 사업비 구성"],
        ["과제 요약", "제품 소개와 각 장의 요지, 대표 이미지"],
        ["1. 문제 인식", "1-1. 개발 배경 및 필요성\n1-2. 목표 시장 현황 및 규모"],
        ["2. 실현 가능성", "2-1. 제품 개발 현황 및 계획\n2-2. 경쟁 제품 대비 차별성\n2-3. 추진 일정 및 사업비"],
        [
          "3. 성장 전략",
          "3-1. 수익 모델 및 시장 진입 전략\n3-2. 매출 목표 및 자금 조달 계획\n3-3. 사회적 가치 및 기대 효과",
        ],
        ["4. 팀 구성", "4-1. 대표자 및 팀원의 역량\n4-2. 외부 협력 계획"],
      ].map(([name = "", topics = ""]) => [label(name, { height: 62 }), box(topics, { size: 11, indent: 8 })]),
    ],
  ),
  gap(),
];

const applicant: Node[] = [
  text("[서식 1] Dokkit 예제용으로 지어낸 양식이며, 실제 지원사업이 아닙니다.", { size: 9, after: 4, newPage: true }),
  banner(TITLE),
  gap(),
  guide(
    "※ 분량은 목차를 빼고 15쪽 이내로 하며, 표의 행은 필요한 만큼 늘릴 수 있음",
    "※ 파란색 안내 문구와 예시는 모두 삭제하고 검은색 글씨로 작성",
    "※ 블라인드 평가이므로 대표자와 팀원의 성명, 생년월일, 출신 학교는 반드시 마스킹(○○○) 처리",
  ),
  part("신청 현황"),
  grid(
    [2, 3, 2, 3],
    [
      [label("과 제 명"), hint("OO 기술로 OO 문제를 해결하는 OO 제품(서비스)", { across: 3, height: 32 })],
      [label("기 업 명"), sample("(주)OOOO"), label("설립일"), sample("0000.00.00")],
      [label("사업자 구분"), sample("개인사업자 / 법인사업자"), label("사업자등록번호"), sample("000-00-00000")],
      [label("본사 소재지"), sample("OO도 OO시"), label("상시 근로자 수"), sample("00명")],
      [
        label("신청 분야"),
        box("□ 제조     □ 정보통신     □ 환경·에너지     □ 바이오·의료", { align: "center" }, { across: 3 }),
      ],
      [label("협약기간 내\n산출물"), hint("예) 시제품 0대, 모바일 앱 0종", { across: 3 })],
      [label("사업비", { down: 2 }), label("정부지원금"), label("자기부담금"), label("총 사업비")],
      [sample("00백만원"), sample("00백만원"), sample("000백만원")],
    ],
  ),
  part("과제 요약"),
  grid(
    [2, 4, 4],
    [
      [label("제품명"), hint("※ 고객에게 알릴 제품(서비스)의 이름", { across: 2 })],
      ...[
        ["제품 개요", "※ 누가, 어디에, 어떻게 쓰는 제품인지 서너 줄로 소개"],
        ["문제 인식", "※ 고객이 겪는 문제와 그 크기를 요약"],
        ["실현 가능성", "※ 협약기간에 개발할 내용과 차별성을 요약"],
        ["성장 전략", "※ 수익 모델과 시장 진입 전략을 요약"],
        ["팀 구성", "※ 대표자와 팀의 강점을 요약"],
      ].map(([name = "", note = ""]) => [label(name), hint(note, { across: 2, height: 32 })]),
      [
        label("대표 이미지", { down: 2 }),
        sample("이미지 영역\n※ 제품 사진 또는 설계도", { height: 110 }),
        sample("이미지 영역\n※ 서비스 화면 또는 구성도"),
      ],
      [sample("< 이미지 제목 >"), sample("< 이미지 제목 >")],
    ],
  ),
];

const plan: Node[] = [
  ...chapter(1, "문제 인식"),
  ...section(
    "1-1. 개발 배경 및 필요성",
    "※ 창업하게 된 동기와 고객이 겪는 문제점을 근거 자료와 함께 기재",
    "※ 지금 이 제품이 필요한 이유를 제시",
  ),
  ...section("1-2. 목표 시장 현황 및 규모", "※ 목표 시장의 규모와 성장 추이, 주요 고객과 고객의 요구 사항을 기재"),
  ...chapter(2, "실현 가능성"),
  ...section(
    "2-1. 제품 개발 현황 및 계획",
    "※ 제품의 구성과 작동 방식, 지금까지의 개발 성과를 기재",
    "※ 협약기간에 개발할 내용과 성능 목표를 수치로 제시",
  ),
  ...section("2-2. 경쟁 제품 대비 차별성", "※ 경쟁 제품과 비교한 강점, 지식재산권 등 경쟁력을 지킬 방안을 기재"),
  text("2-3. 추진 일정 및 사업비", { size: 12, bold: true, before: 10, keep: true }),
  ...list(
    "협약기간 추진 일정",
    [1, 4, 3, 5],
    ["순번", "추진 내용", "추진 기간", "세부 내용"],
    [
      ["1", "시제품 설계", "00.00 ~ 00.00", "OO 부품 선정과 도면 작성"],
      ["2", "시험 판매", "00.00 ~ 00.00", "OO 지역 고객 00명 대상"],
    ],
  ),
  ...list(
    "사업비 집행 계획",
    [2.4, 5, 2.6, 2.6],
    ["비 목", "산출 근거", "정부지원금(원)", "자기부담금(원)"],
    [
      ["재료비", "시험용 원단 00롤 × 00,000원", "4,000,000", "0"],
      ["광고선전비", "제품 소개 영상 0편 제작", "2,500,000", "500,000"],
    ],
    [label("합 계", { across: 2 }), sample("6,500,000"), sample("500,000")],
  ),
  guide("※ 정부지원금은 70백만원 이내로 작성"),
  ...chapter(3, "성장 전략"),
  ...section("3-1. 수익 모델 및 시장 진입 전략", "※ 가격과 수익 구조, 첫 고객을 확보할 방법과 판매 경로를 기재"),
  ...section("3-2. 매출 목표 및 자금 조달 계획", "※ 연도별 매출 전망과 그 근거, 투자 유치 등 자금 확보 방안을 기재"),
  ...list(
    "중장기 로드맵",
    [1, 3, 4, 5],
    ["순번", "시기", "목표", "세부 내용"],
    [
      ["1", "20XX년 상반기", "정식 출시", "OO 판매처 입점"],
      ["2", "20XX년 하반기", "해외 진출", "OO 국가 인증 취득"],
    ],
  ),
  ...section("3-3. 사회적 가치 및 기대 효과", "※ 환경, 지역사회, 고용 측면에서 기대되는 효과를 기재"),
  ...chapter(4, "팀 구성"),
  ...section("4-1. 대표자 및 팀원의 역량", "※ 대표자의 경력과 전문성, 팀원의 역할, 채용 계획을 기재"),
  ...list(
    "팀 구성 현황(대표자 제외)",
    [1, 2, 3.5, 5, 2.2],
    ["순번", "직위", "담당 업무", "보유 역량(경력 및 학력)", "구성 상태"],
    [
      ["1", "팀장", "제품 디자인", "OO학 석사, OO 분야 경력 0년", "완료"],
      ["2", "사원", "고객 상담", "OO 자격 보유", "예정(’00.00)"],
    ],
  ),
  ...section("4-2. 외부 협력 계획", "※ 협력 기관의 역할과 협업 방안을 기재"),
  ...list(
    "협력 기관 현황",
    [1, 3, 4, 4, 2],
    ["순번", "기관명", "보유 역량", "협력 내용", "협력 시기"],
    [["1", "○○산업", "XXXXX", "시제품 가공", "00.00"]],
  ),
];

const pledge: Node[] = [
  text("위 사업계획서의 내용이 사실과 다름없음을 확인합니다.", { align: "center", before: 18, after: 8, keep: true }),
  text("년      월      일", { align: "center", after: 8, keep: true }),
  text("대표자 :                    (서명 또는 인)", { align: "right", after: 8, keep: true }),
  text("새싹나루창업재단 이사장 귀하", { size: 13, bold: true }),
];

export const businessPlan: Layout = {
  title: TITLE,
  language: "ko-KR",
  font: "맑은 고딕",
  nodes: [...contents, ...applicant, ...plan, ...pledge],
};
