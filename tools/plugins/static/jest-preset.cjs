// `jest --preset @falsework/assert`: `FALSEWORK_BUILD` switches the checks on, and our Jest runner has them explained.

const OLDEST = 29;

// Jest's jest-config loads this file. An old Jest could not even load the runner.
const manifest = module.parent?.filename.replace(
  /(?<=[/\\]jest-config[/\\])build[/\\].*/,
  "package.json",
);
const { version } = manifest?.endsWith(".json") ? require(manifest) : {};
if (parseInt(version) < OLDEST) {
  console.error(
    `falsework: cannot switch checks on in Jest ${version}: it takes ${OLDEST} or later.`,
  );
  process.exit(1);
}

if (process.env.FALSEWORK_BUILD !== "stripped") {
  process.env.FALSEWORK_BUILD = "debug";
}

module.exports = {
  runner: require.resolve("./tools/plugins/runners/jest_runner.js"),
};
