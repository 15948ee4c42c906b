export const HELP =
  `falsework: run and test Deno programs with debug checks, build tags and a log

Usage:
  falsework init                      write both import maps, and add tasks to deno.json
  falsework map [-o FILE] [--check]   write one map; --check fails if the maps are stale
  falsework run|test|bench ARGS       that Deno command in the chosen build
  falsework status ENTRY [--json]     the build of each copy of the package, and the variants

Build flags:
  --debug, --release   the mode; debug by default, but release for bench
  --tags a,b           build tags
  --log LEVEL          trace, debug, info, warn, error, fatal, panic or off
                       (debug in a debug build, off in a release build)
  --channels a,b       the log channels to switch on
  --target TRIPLE      take the variants of this platform, such as aarch64-apple-darwin

  -h, --help           this text
  -V, --version        the version

Other flags go to Deno. For run, all that follows the script goes to the script.`;
