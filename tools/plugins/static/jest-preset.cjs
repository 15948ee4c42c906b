// `jest --preset @falsework/assert`: the debug build, explained.
module.exports = {
  runner: require.resolve("./tools/plugins/runners/jest_runner.js"),
  setupFiles: [require.resolve("./jest-guard.cjs")],
};
