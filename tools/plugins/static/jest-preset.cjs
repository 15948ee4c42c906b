// `jest --preset @falsework/assert`: the variable switches the checks on, and the runner has them explained.
process.env.FALSEWORK_BUILD = "debug";

module.exports = {
  runner: require.resolve("./tools/plugins/runners/jest_runner.js"),
};
