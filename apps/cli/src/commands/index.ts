import type { Command } from 'commander';

export interface ListedCommand {
  /** The summary is one line, shown in the list of commands and at the start of its own help. */
  readonly summary: string;
  readonly load: () => Promise<Command>;
}

/**
 * Every command, under its heading in the help. Only the one that is asked for is loaded, and that in turn
 * imports what is heavy inside its action, so that help and wrong usage are answered at once.
 */
export const COMMAND_GROUPS: Readonly<Record<string, Readonly<Record<string, ListedCommand>>>> = {
  'Writing a site': {
    init: {
      summary: 'Make a small site to start from',
      load: async () => (await import('./init.js')).initCommand(),
    },
    serve: {
      summary: 'Compile a site and serve it, with no Redis',
      load: async () => (await import('./serve.js')).serveCommand(),
    },
    check: {
      summary: 'Compile a site and report its errors',
      load: async () => (await import('./check.js')).checkCommand(),
    },
    lsp: {
      summary: 'Run the language server, for an editor',
      load: async () => (await import('./lsp.js')).lspCommand(),
    },
    format: {
      summary: 'Lay out the code of templates',
      load: async () => (await import('./format.js')).formatCommand(),
    },
    render: {
      summary: 'Print one page',
      load: async () => (await import('./render.js')).renderCommand(),
    },
    compare: {
      summary: "Show where a site's pages differ from another server's",
      load: async () => (await import('./compare.js')).compareCommand(),
    },
    config: {
      summary: 'Show the settings in force, or the keys of one file',
      load: async () => (await import('./config.js')).configCommand(),
    },
    build: {
      summary: 'Compile a site into one release file',
      load: async () => (await import('./build.js')).buildCommand(),
    },
    'template-server': {
      summary: 'Share a folder of templates over HTTP',
      load: async () => (await import('./template-server.js')).templateServerCommand(),
    },
  },
  'Running a cluster': {
    keygen: {
      summary: 'Make a key pair for signing releases',
      load: async () => (await import('./keygen.js')).keygenCommand(),
    },
    staging: {
      summary: 'Run the service that compiles and publishes releases',
      load: async () => (await import('./staging.js')).stagingCommand(),
    },
    edge: {
      summary: 'Serve the releases that staging publishes',
      load: async () => (await import('./edge.js')).edgeCommand(),
    },
    worker: {
      summary: "Take a share of staging's large compiles",
      load: async () => (await import('./worker.js')).workerCommand(),
    },
  },
  Releasing: {
    compile: {
      summary: 'Compile a candidate for staging to preview',
      load: async () => (await import('./compile.js')).compileCommand(),
    },
    publish: {
      summary: 'Compile the site and make it live on every edge',
      load: async () => (await import('./publish.js')).publishCommand(),
    },
    promote: {
      summary: 'Make the canary live for every visitor',
      load: async () => (await import('./promote.js')).promoteCommand(),
    },
    rollback: {
      summary: 'Return to an earlier release, or end the canary',
      load: async () => (await import('./rollback.js')).rollbackCommand(),
    },
    releases: {
      summary: 'List what was published, when, by whom and why',
      load: async () => (await import('./releases.js')).releasesCommand(),
    },
    status: {
      summary: 'Show each edge, its release and its health',
      load: async () => (await import('./status.js')).statusCommand(),
    },
  },
};
