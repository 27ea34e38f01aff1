package io.latchkey.legacy.importer;

import static io.latchkey.legacy.Exports.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.legacy.Fixture;
import io.latchkey.legacy.export.Remark;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ImportPlanTest {
    private final Fixture shop = new Fixture();

    @Test
    void aRequiredGlobalAlsoHoldsBackItsHoldersOtherRoles() {
        shop.set("security/roles/Regional.json", "globals", List.of(Map.of("name", "employee", "isRequired", true)))
                .set("security/authtokens/Till.json", "roles", List.of("Owner", "Regional"))
                .set("security/users/demo.json", "roles", List.of("Owner", "Regional"));

        var plan = new ImportPlan("default", read(shop.json()), true);

        assertThat(plan.tokens)
                .filteredOn(token -> token.item().active())
                .extracting(ImportPlan.PlannedToken::name)
                .containsExactly("Docs", "North", "Trial");
        assertThat(plan.users)
                .filteredOn(user -> user.item().active())
                .extracting(user -> user.item().name())
                .containsExactly("Renée");
        assertThat(plan.report.review()).extracting(Remark::name).contains("Till", "demo");
    }

    @Test
    void aTokenFromASignOnIsSkippedInEachForm() {
        shop.set("security/authtokens/Till.json", "isCreatedByAuthenticationService", true)
                .set("security/authtokens/North.json", "isCreatedByAuthenticationService", false);

        for (byte[] export : List.of(shop.json(), shop.zip())) {
            var plan = new ImportPlan("default", read(export), true);

            assertThat(plan.tokens)
                    .extracting(ImportPlan.PlannedToken::name)
                    .containsExactly("Docs", "North", "Retired", "Trial");
            assertThat(plan.report.skipped())
                    .filteredOn(remark -> remark.reason().contains("came from a sign-on"))
                    .extracting(Remark::name)
                    .containsExactly("Till");
        }
    }

    @Test
    void aUserLosesOuterWhiteSpaceButNeverTakesAnothersName() {
        shop.copy("security/users/demo.json", "security/users/twin.json").put("name", " demo");
        shop.set("security/users/former.json", "name", "former ");

        var plan = new ImportPlan("default", read(shop.json()), true);

        assertThat(plan.users)
                .extracting(ImportPlan.PlannedUser::exportedName)
                .containsExactly("Renée", "demo", "former ");
        assertThat(plan.users).extracting(user -> user.item().name()).containsExactly("Renée", "demo", "former");
        assertThat(plan.report.skipped()).extracting(Remark::name).contains(" demo");
    }

    @Test
    void rolesTimesResourcesAreBounded() {
        shop.file("functions/tax.json").put("name", "tax");
        for (int i = 0; i < 400; i++) {
            shop.file("resources/v1/R" + i + "/R.json").put("resourceType", "JavaScript");
            shop.file("security/roles/r" + i + ".json")
                    .put("name", "r" + i)
                    .put("defaultTablePermission", "R")
                    .put("defaultFunctionPermission", "N");
        }

        assertThatThrownBy(() -> new ImportPlan("default", read(shop.json()), true))
                .hasMessageContaining("200,000 grants");
    }
}
