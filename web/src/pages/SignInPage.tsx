import type { VNode } from "preact";
import { ApiError, get } from "../api/client";
import { saveToken } from "../api/token";
import { Field } from "../form/Field";
import { useSubmission } from "../ui/Action";
import { Page } from "../ui/layout";

const WRONG = "That is not this server's token.";

export function SignInPage(): VNode {
  const { busy, error, onSubmit } = useSubmission(async (fields) => {
    const token = String(fields.get("token")).trim();
    if (!/^[ -~]+$/.test(token)) throw new ApiError(WRONG);
    await get("/status", { token });
    saveToken(token, fields.has("remember"));
  });
  return (
    <Page title="Sign in" class="slim" summary="This server needs its access token.">
      <form class="card stack" onSubmit={onSubmit}>
        <Field
          label="Token"
          help="Until you sign in, the emergency stop on this page cannot work."
          error={error?.status === 401 ? WRONG : error?.message}
        >
          {(wiring) => <input {...wiring} name="token" type="password" autocomplete="off" />}
        </Field>
        <label class="check">
          <input type="checkbox" name="remember" /> Stay signed in, in every tab of this browser
        </label>
        <button type="submit" class="primary" aria-busy={busy}>
          Sign in
        </button>
      </form>
    </Page>
  );
}
