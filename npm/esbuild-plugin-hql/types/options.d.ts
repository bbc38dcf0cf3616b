export interface Options {
  /** The hqlc program. By default the `HQLC` environment variable, or else `hqlc` on `PATH`. */
  binary?: string;
  /** Whether to compile as `hqlc build -O` does. The default is `true`. */
  optimize?: boolean;
}
