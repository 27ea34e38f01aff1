import { html } from "lit";
import { Refusal } from "../client/http.js";
import { ask } from "../ui/dialog.js";
import { bind, input } from "../ui/fields.js";
import { toast } from "../ui/toast.js";
import { loginFields } from "./login-fields.js";

/** @param {import("./account.js").Account} account */
export async function changePassword(account) {
  const fields = account.loginForm.fields.map((field) =>
    field.name === "password" ? { ...field, display: "Present password" } : field,
  );
  const options = { type: "password", autocomplete: "new-password", required: true };
  const done = await ask({
    heading: "Change your password",
    values: { login: account.identity?.login ?? {}, password: "", again: "" },
    body: (form) =>
      html`<p>This signs you out everywhere else. The tokens that you made here keep working.</p>
        ${loginFields(bind(form, "login"), fields)}
        ${input(bind(form, "password", "new_password"), "New password", options)}
        ${input(bind(form, "again"), "New password again", options)}`,
    action: "Change password",
    run: ({ login, password, again }) => {
      if (password !== again) throw new Refusal("The two passwords differ.", { field: "again" });
      return account.changePassword(login, password);
    },
  });
  if (done) toast("Password changed");
}
