package io.latchkey.legacy.importer;

import io.latchkey.api.ApiEntity;
import io.latchkey.apiconfig.Api;
import io.latchkey.wire.Text;

/** Reports where an API's settings are stricter in the export than they can be, or are, in Latchkey. */
final class SettingsReview {
    private SettingsReview() {}

    static void ofNewApi(ImportPlan plan) {
        if (plan.settings.options().httpsOnly()) {
            add(
                    plan,
                    "It was HTTPS only, which Latchkey has no setting for, so it is imported inactive. Make sure that it can be reached only over TLS, then set active");
        }
        String provider = plan.settings.customProvider();
        if (provider != null) {
            add(
                    plan,
                    "It used " + Text.printable(provider, 400)
                            + ". An export holds no provider's code, and the built-in users could not sign on, so they are imported inactive."
                            + " Tokens work; nobody can sign on until you set the API's provider");
        }
    }

    /** A repeat changes no setting. Returns whether new users and tokens may still be enabled. */
    static boolean ofPresentApi(ImportPlan plan, Api present) {
        if (present.basicEnabled() && !plan.api.basicEnabled()) {
            add(plan, "HTTP Basic is on here and not in the export; it is left on");
        }
        if (present.urlTokenEnabled() && !plan.api.urlTokenEnabled()) {
            add(plan, "Tokens in URLs are allowed here and not in the export; they stay allowed");
        }
        String heldBack = "; that is left as it is, and new users and tokens are imported disabled";
        boolean open = present.active() && !plan.api.active();
        if (open) {
            add(
                    plan,
                    "The export is " + (plan.settings.active() ? "HTTPS only" : "disabled")
                            + ", but the API is active here" + heldBack);
        }
        String provider = plan.settings.customProvider();
        if (provider != null && present.provider().type().equals(ApiEntity.BUILT_IN_PROVIDER)) {
            add(
                    plan,
                    "The export uses " + Text.printable(provider, 400) + ", but the API has the built-in one here"
                            + heldBack);
            return false;
        }
        return !open;
    }

    private static void add(ImportPlan plan, String reason) {
        plan.report.addReview("api", plan.name.name(), reason);
    }
}
