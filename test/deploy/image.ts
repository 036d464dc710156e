// The Dockerfile without Docker. A stage's file system is a folder, and this machine's Node is the base image.
import { chmodSync, cpSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import dockerignore from '@balena/dockerignore';
import { DockerfileParser } from 'dockerfile-ast';
import { folderWith } from '@samovar/testing/folders';
import { Running } from '@samovar/testing/processes';
import { REPOSITORY, read } from './compose-file';

export const INSTRUCTIONS = DockerfileParser.parse(read('deploy/Dockerfile'))
  .getInstructions()
  .map((instruction) => ({
    keyword: instruction.getKeyword(),
    text: instruction.getArgumentsContent()!,
    words: instruction.getArguments().map((argument) => argument.getValue()),
    flags: Object.fromEntries(
      instruction.getFlags?.().map((flag) => [flag.getName(), flag.getValue()]) ?? [],
    ),
  }));

export const lastInstruction = (wanted: string) =>
  INSTRUCTIONS.findLast(({ keyword }) => keyword === wanted)!;

const ignored = dockerignore().add(read('.dockerignore'));
export const isInContext = (file: string) => !ignored.ignores(file);

/** Too large to walk. The tests check that .dockerignore leaves them out. */
const UNWALKED = ['node_modules', '.git', '.cache', '.nx'];

/** The build context, with the modes that it has in a clone made under umask 027. */
export function copyContext(to: string, folder = '') {
  for (const entry of readdirSync(path.join(REPOSITORY, folder), { withFileTypes: true })) {
    const name = path.join(folder, entry.name);
    if (UNWALKED.includes(entry.name)) continue;
    if (entry.isDirectory()) copyContext(to, name);
    else if (isInContext(name)) {
      const copy = path.join(to, name);
      mkdirSync(path.dirname(copy), { recursive: true, mode: 0o750 });
      cpSync(path.join(REPOSITORY, name), copy);
      chmodSync(copy, statSync(copy).mode & 0o750);
    }
  }
  return to;
}

/** `npm test` puts the repository's own tools on PATH, which a build must do without. */
const CLEAN_ENV = {
  PATH: process.env
    .PATH!.split(':')
    .filter((folder) => !folder.startsWith(REPOSITORY))
    .join(':'),
  NODE_ENV: undefined,
  npm_config_prefer_offline: 'true',
};

async function run(script: string, root: string, cwd: string) {
  const local = script
    .replace(/(?<=\s)\//g, `${root}/`)
    .replace('-o 1000 -g 1000', `-o ${process.getuid!()} -g ${process.getgid!()}`);
  const running = new Running('sh', ['-c', local], { cwd, env: CLEAN_ENV });
  if ((await running.exited).code !== 0) throw new Error(`RUN ${script} failed:\n${running.output}`);
}

/** Carries out each instruction in turn, and gives the root of the last stage. */
export async function buildImage() {
  const context = copyContext(folderWith());
  const stages = new Map<string, string>();
  let root = '';
  let workdir = '';

  for (const { keyword, text, words, flags } of INSTRUCTIONS) {
    const inStage = (file: string) => path.join(path.isAbsolute(file) ? root : workdir, file);
    switch (keyword) {
      case 'FROM':
        root = workdir = folderWith();
        stages.set(words[2], root);
        break;
      case 'WORKDIR':
        workdir = inStage(text);
        mkdirSync(workdir, { recursive: true });
        break;
      case 'COPY':
        for (const source of words.slice(0, -1)) {
          const target = inStage(words.at(-1)!);
          const to = target.endsWith('/') ? target + path.basename(source) : target;
          cpSync(path.join(flags.from ? stages.get(flags.from)! : context, source), to, {
            recursive: true,
            verbatimSymlinks: true,
          });
        }
        break;
      case 'RUN':
        await run(text, root, workdir);
        break;
      default:
        if (!['ENV', 'USER', 'ENTRYPOINT', 'CMD'].includes(keyword))
          throw new Error(`${keyword} is not imitated`);
    }
  }
  return root;
}
