export const HELP =
  `falsework: debug checks, build tags and a log that a release build leaves out

Usage:
  falsework init                      write both import maps, and add tasks to deno.json
  falsework map [-o FILE] [--check]   write one map; --check fails if the maps are stale
  falsework run|test|bench ARGS       that Deno command in the chosen build
  falsework test --both               test the debug build, then the stripped one
  falsework compile ENTRY -o OUT      type-check, strip and compile; --target may repeat
  falsework strip PATH... [--out DIR] write stripped sources; one file goes to standard output
  falsework verify FILE               fail if a binary or bundle holds debug checks
  falsework status ENTRY [--json]     the build of each copy of the package, and the variants

Build flags:
  --debug, --release   the mode; debug by default, but release for bench and compile
  --tags a,b           build tags
  --log LEVEL          trace, debug, info, warn, error, fatal, panic or off
                       (debug in a debug build, off in a release build)
  --channels a,b       the log channels to switch on
  --target TRIPLE      take the variants of this platform, such as aarch64-apple-darwin
  --also a,b           strip these modules' assertions too, such as node:assert
  --no-strip           in a release build, leave the calls in
  --no-explain         in a debug build, add no source text or values to failures

  -h, --help           this text
  -V, --version        the version

Other flags go to Deno. For run, all that follows the script goes to the script;
for compile, what Deno does not know does, and all that follows --.`;
