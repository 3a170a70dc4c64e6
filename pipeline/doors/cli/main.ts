import { Command, CommanderError } from "commander";
import { DokkitError, type ErrorCode, reasonOf } from "../../../support/errors.js";
import type { Language, Message } from "../../../support/message.js";
import { VERSION } from "../../../support/version.js";
import { localizedJson } from "../../context/json.js";
import { localeLanguage } from "../../context/options.js";
import { COMMANDS, type CommandSpec, type Outcome } from "./commands.js";
import { type FlagName, type Flags, optionFor, optionsOf } from "./flags.js";
import { printable, type Stream, Terminal } from "./terminal.js";

const EXIT_CODES: Record<ErrorCode, number> = {
  usage: 2,
  template: 2,
  sources: 2,
  workspace: 1,
  service: 1,
  export: 1,
  aborted: 130,
};

/** Taken by every command, so that a script can pass one set of flags to all. */
const EVERYWHERE: FlagName[] = ["workspace", "writer", "model", "pdf", "images", "strict"];

const TITLES: Record<string, string> = {
  "Usage:": "사용법:",
  "Options:": "옵션:",
  "Commands:": "명령:",
  "Arguments:": "인자:",
};

const MISUSE: Record<string, string> = {
  "commander.missingArgument": "필요한 인자가 빠졌습니다",
  "commander.excessArguments": "인자가 너무 많습니다. 공백이 있는 값은 따옴표로 감싸 주세요",
  "commander.unknownOption": "알 수 없는 옵션입니다",
  "commander.optionMissingArgument": "옵션에 값이 빠졌습니다",
  "commander.invalidArgument": "옵션의 값이 올바르지 않습니다",
};

interface Streams {
  stdout: Stream;
  stderr: Stream;
}

interface Parsed {
  spec: CommandSpec;
  args: string[];
  flags: Flags;
}

/** Help and usage errors need the language before the arguments are parsed. */
function languageIn(argv: string[]): Language {
  const given = /(?:^|\0)--lang[=\0](ko|en)(?:\0|$)/.exec(argv.join("\0"))?.[1];
  return (given as Language | undefined) ?? localeLanguage();
}

function misuse(error: CommanderError, spec: CommandSpec): DokkitError {
  const reason = error.message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  const usage = `dokkit ${spec.usage.replace(/^fill /, "").replace("...>", ">...")}`;
  return new DokkitError("usage", {
    en: `${reason}\n\nUsage:    ${usage} [options]\nExample:  ${spec.example}\nMore:     dokkit --help`,
    ko: `${MISUSE[error.code] ?? "명령이 올바르지 않습니다"}. (${reason})\n\n사용법:  ${usage} [옵션]\n예:      ${spec.example}\n도움말:  dokkit --help`,
  });
}

/** Undefined where commander has dealt with it all: help and the version. */
function parse(argv: string[], language: Language, { stdout }: Streams): Parsed | undefined {
  const say = (text: Message): string => text[language];
  const program = new Command("dokkit")
    .usage("<template> <sources>... [options]")
    .description(
      say({
        en: "Fills a blank DOCX, HWPX or HWP form from a folder of sources.",
        ko: "자료 폴더의 내용으로 빈 DOCX, HWPX, HWP 양식을 채웁니다.",
      }),
    )
    .version(VERSION, "-V, --version", say({ en: "show the version", ko: "버전 보기" }))
    .helpOption(
      "-h, --help",
      say({ en: "show help; after a command, its options", ko: "도움말 보기. 명령 뒤에 쓰면 그 명령의 옵션" }),
    )
    .helpCommand("help [command]", say({ en: "show a command's options", ko: "명령의 옵션 보기" }))
    .configureHelp({ styleTitle: (title) => say({ en: title, ko: TITLES[title] ?? title }) })
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: () => {} })
    .exitOverride();
  let parsed: Parsed | undefined;
  let current = COMMANDS[0] as CommandSpec;
  const example = (spec: CommandSpec): string => `\n${say({ en: "Example:", ko: "예:" })}\n  ${spec.example}`;
  program.addHelpText("after", example(current));
  for (const spec of COMMANDS) {
    const command = program.command(spec.usage, { isDefault: spec === current }).description(say(spec.about));
    for (const name of new Set([...spec.flags, ...EVERYWHERE, "json", "lang"] as FlagName[])) {
      command.addOption(optionFor(name, language).hideHelp(EVERYWHERE.includes(name) && !spec.flags.includes(name)));
    }
    command.addHelpText("after", example(spec)).action(() => {
      parsed = { spec, args: command.args, flags: command.opts<Flags>() };
    });
  }
  program.hook("preSubcommand", (_, command) => {
    current = COMMANDS[program.commands.indexOf(command)] ?? current;
  });
  try {
    program.parse(commandFirst(argv), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw misuse(error, current);
  }
  return parsed;
}

/** Lets flags stand before the command, as in `dokkit --lang ko status`. */
function commandFirst(argv: string[]): string[] {
  let index = 0;
  while (argv[index]?.startsWith("--"))
    index += /^--(workspace|port|writer|model|lang|(?:min|max)-\w+)$/.test(argv[index] ?? "") ? 2 : 1;
  const name = argv[index];
  const known = COMMANDS.some(({ usage }) => usage.split(" ")[0] === name);
  return known && name ? [name, ...argv.toSpliced(index, 1)] : argv;
}

function unexpected(error: unknown): Message {
  const reason = process.env.DOKKIT_DEBUG && error instanceof Error ? error.stack : reasonOf(error);
  return {
    en: `Dokkit failed unexpectedly: ${reason}\nEarlier results are intact. To report this, run again with DOKKIT_DEBUG=1.`,
    ko: `예상하지 못한 오류가 났습니다: ${reason}\n이전 결과는 그대로 있습니다. 오류를 알리려면 DOKKIT_DEBUG=1로 다시 실행해 주세요.`,
  };
}

/** The first Ctrl-C stops the work in good order. The handler then goes, so that a second one ends the process. */
function onInterrupt(): { signal: AbortSignal; dispose(): void } {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM"] as const;
  const dispose = (): void => {
    for (const name of signals) process.off(name, stop);
  };
  const stop = (): void => {
    dispose();
    controller.abort();
  };
  for (const name of signals) process.on(name, stop);
  return { signal: controller.signal, dispose };
}

/** Runs one command line and returns its exit code. */
export async function main(argv: string[], streams: Streams = process): Promise<number> {
  const language = languageIn(argv);
  const terminal = new Terminal(streams.stderr, language);
  const printJson = (data: object, said = language): unknown =>
    streams.stdout.write(`${localizedJson(data, said, 2)}\n`);
  const { signal, dispose } = onInterrupt();
  try {
    const parsed = parse(argv, language, streams);
    if (!parsed) return 0;
    const { spec, args, flags } = parsed;
    const options = { ...optionsOf(flags, language), signal, onProgress: terminal.progress };
    const show = ({ warnings = [], data, text, language: said = language }: Outcome): void => {
      for (const { en, ko } of warnings) {
        const line = { en: `Warning: ${en}`, ko: `주의: ${ko}` }[said];
        terminal.line({ en: line, ko: line });
      }
      if (flags.json) printJson(data, said);
      else streams.stdout.write(`${printable(text)}\n`);
    };
    const outcome = await spec.run({ args, flags, options, language, show });
    terminal.clear();
    if (!outcome) return 0;
    show(outcome);
    return outcome.failed ? 1 : 0;
  } catch (error) {
    const known = error instanceof DokkitError;
    const message = known ? error.text : unexpected(error);
    terminal.line(message);
    if (argv.includes("--json")) printJson({ error: { code: known ? error.code : "unexpected", message } });
    return known ? EXIT_CODES[error.code] : 1;
  } finally {
    dispose();
  }
}
