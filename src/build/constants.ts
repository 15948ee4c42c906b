// A build replaces this module through the import map.

/** What a build fixes beside its mode and log level. */
export interface Build {
  /** The tags of `--tags`. */
  tags: string[];
  /** The log channels that are on. */
  channels: string[];
  /** The OS and architecture of `--target`. Without it, the running ones. */
  platform?: string[];
}

export const build: Build = { tags: [], channels: [] };
