/**
 * `@std/assert`, where it can be imported. It is on JSR only, so it takes part
 * when `STD_ASSERT` gives its specifier, such as `jsr:@std/assert@1`.
 */
export const STD_ASSERT: string | undefined = Deno.env.get("STD_ASSERT");
