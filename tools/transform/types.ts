/** A version 3 source map. */
export interface SourceMap {
  /** Always 3. */
  version: number;
  /** The one file that was transformed. */
  sources: string[];
  /** Its text. */
  sourcesContent?: string[];
  /** The identifiers that `mappings` refers to. */
  names: string[];
  /** The encoded positions. */
  mappings: string;
}

/** A call that was not removed, or a removed call that the program relies on. */
export interface Warning {
  /** The `filename` that was given. */
  file: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1. */
  column: number;
  /** The call, and what is wrong with it. */
  message: string;
  /** Whether the call was removed all the same. */
  isRemoved?: true;
}

/** The result of a transform. Every line keeps its number. */
export interface Transformed {
  /** The new source. It is the old one if there was nothing to do. */
  code: string;
  /** From `code` back to the source. It is made when first read. */
  readonly map: SourceMap;
  /** The calls that were not removed, and the removed calls that the program relies on. */
  warnings: Warning[];
}
