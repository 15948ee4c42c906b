// A sign-up form: every problem at once, in words meant for the user.

import { rule } from "@falsework/assert/rule";

interface SignUp {
  name: string;
  email: string;
  password: string;
}

const form = rule.of<SignUp>()
  .has(
    "name",
    rule.string("Enter your name").hasCharCountInRange(
      1,
      40,
      "Use 1 to 40 characters",
    ),
  )
  .has(
    "email",
    rule.string("Enter your email").matches(
      /^[^@\s]+@[^@\s]+$/,
      "This is not an email address",
    ),
  )
  .has(
    "password",
    rule.string("Choose a password")
      .hasMinLength(12, { message: "Use 12 characters or more", secret: true })
      .not.isNumeric({ message: "Use more than digits", secret: true }),
  );

const submitted = { name: "Ada", email: "ada.example", password: "1815" };
for (const { path, message } of form.checkAll(submitted)) {
  console.log(`${path?.join(".")}: ${message}`);
}
