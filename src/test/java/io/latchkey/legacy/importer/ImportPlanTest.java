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
    void rolesTimesResourcesAreBounded() {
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
