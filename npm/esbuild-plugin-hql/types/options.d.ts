export interface Options {
  /** The hqlc program. By default the `HQLC` environment variable, the one that npm installed, or `hqlc` on `PATH`. */
  binary?: string;
  /** Whether to compile as `hqlc build -O` does. The default is `true`. */
  optimize?: boolean;
  /** Whether to compile as `hqlc build --strict` does. Otherwise each file's `package.json` decides. */
  strict?: boolean;
}
