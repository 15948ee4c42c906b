// The preset's runner takes this file out, so it runs only where the project has a runner of its own.
if (!require("@falsework/assert").DEBUG) {
  throw new Error(
    'falsework: checks are off, since this project\'s "runner" takes the place of the preset\'s. Remove it, or add "falsework-debug" to testEnvironmentOptions.customExportConditions.',
  );
}
