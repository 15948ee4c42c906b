// For `setupFiles`: it stops a test run in which the checks are off.
if (!require("@falsework/assert").DEBUG) {
  throw new Error(
    'falsework: checks are off. Set `preset: "@falsework/assert"` in Jest\'s config.',
  );
}
