export interface CompileOptions {
  /** Names the text in messages and the source map, and is where its imports are found from. The file need not exist. */
  path?: string;
  /** Whether to make a source map. */
  sourceMap?: boolean;
  /** Whether to compile as `hqlc build -O` does. The default is `true`. */
  optimize?: boolean;
  /** Whether to compile as `hqlc build --strict` does. Otherwise the `package.json` above `path` decides. */
  strict?: boolean;
  /** The hqlc program. By default the `HQLC` environment variable, the one that npm installed, or `hqlc` on `PATH`. */
  binary?: string;
}

/** Lines and columns count from 1, and columns in code points. The end is just past the last character. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  lineText: string;
}

export interface Message {
  text: string;
  /** Names the kind of message, such as `"undefined-name"`. */
  code?: string;
  place?: Place;
  hint?: string;
  notes?: Message[];
}

export interface CompileResult {
  /** An ES module. It carries the library functions that it uses, and imports `./x.hql` as `./x.js`. */
  code: string;
  /** A source map as JSON, if one was asked for. */
  map?: string;
  warnings: Message[];
  /** The files that the result depends on. */
  watchFiles: string[];
}

/** What {@link compile} rejects with when the text has errors. */
export class CompileError extends Error {
  constructor(errors: Message[], warnings: Message[]);
  errors: Message[];
  warnings: Message[];
}

/** Compiles the text of an HQL module. */
export function compile(text: string, options?: CompileOptions): Promise<CompileResult>;
