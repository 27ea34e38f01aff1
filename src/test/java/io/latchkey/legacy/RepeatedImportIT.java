package io.latchkey.legacy;

import static io.latchkey.legacy.Account.ALLOWED;
import static io.latchkey.legacy.Account.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;

import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RepeatedImportIT {
    private final Account account = new Account();
    private final Fixture shop = new Fixture();

    @Test
    void itUndoesNothing() {
        account.importing(shop.zip());
        account.manage()
                .body(Map.of("active", false))
                .patch(account.tokenPath("Till"))
                .then()
                .statusCode(200);
        account.manage().delete(account.tokenPath("North")).then().statusCode(204);
        account.manage()
                .body(Map.of("graceSeconds", 0))
                .post(account.tokenPath("Docs") + "/rotate")
                .then()
                .statusCode(200);
        account.manage()
                .body(Map.of("password", "a new password"))
                .patch("/users/demo")
                .then()
                .statusCode(200);
        account.manage().delete("/users/former").then().statusCode(204);
        account.manage().delete("/roles/Regional").then().statusCode(204);

        JsonPath report = account.importing(shop.json());

        assertThat(lines(report, "imported")).isEmpty();
        assertThat(lines(report, "skipped"))
                .contains("api shop", "token Till", "token North", "token Docs", "user former", "role Regional");
        for (String token : List.of("till_key_1", "north_key", "docs_key")) {
            assertThat(account.status(token, "GET", "@whoami")).as(token).isEqualTo(401);
        }
        account.signOn("demo", Fixture.PASSWORD).then().statusCode(401);
        account.manage().get("/tokens").then().body("items", hasSize(4));
        account.manage().get("/users").then().body("items", hasSize(2));
        account.manage().get("/roles").then().body("items", hasSize(3));
    }

    @Test
    void aLaterExportAddsWhatIsNewButNoRoleThatIsWiderHere() {
        account.importing(shop.zip());
        shop.copy("security/authtokens/North.json", "security/authtokens/South.json")
                .put("name", "South")
                .put("authToken", "south_key");
        shop.copy("security/authtokens/Till.json", "security/authtokens/Second.json")
                .put("name", "Second")
                .put("authToken", "till_key_2");
        shop.set("security/roles/Owner.json", "defaultTablePermission", "R")
                .set("security/authtokens/North.json", "isActive", false);

        JsonPath report = account.importing(shop.zip());

        assertThat(lines(report, "imported")).containsExactly("token Second", "token South");
        assertThat(lines(report, "review")).contains("role Owner", "token Second", "token North");
        assertThat(account.status("south_key", "GET", "Catalog")).isEqualTo(ALLOWED);
        assertThat(account.status("till_key_2", "DELETE", "Catalog/1")).isEqualTo(403);
    }

    @Test
    void aStricterExportIsReportedAndItsNewTokensWait() {
        account.importing(shop.zip());
        shop.copy("security/authtokens/Till.json", "security/authtokens/Second.json")
                .put("name", "Second")
                .put("authToken", "till_key_2");
        shop.set("apioptions.json", "HTTPS only", Map.of("value", true))
                .set("apioptions.json", "Enable HTTP Basic Authentication", Map.of("value", false));

        JsonPath report = account.importing(shop.zip());

        assertThat(report.getString("review.findAll { it.kind == 'api' }.reason"))
                .contains("HTTPS only, but the API is active here", "HTTP Basic is on here")
                .doesNotContain("imported inactive");
        assertThat(account.status("till_key_1", "GET", "Catalog")).isEqualTo(ALLOWED);
        assertThat(account.call("till_key_2", "GET", "Catalog").asString()).contains("is disabled");
    }

    @Test
    void anUnrelatedApiOfTheSameNameIsNotOpened() {
        account.server.admin().createApi(Map.of("account", account.name, "name", "shop"));

        account.post("&dryRun=true", shop.zip()).then().statusCode(409);
        account.post("", shop.zip()).then().statusCode(409);
        account.manage().get("/tokens").then().body("items", empty());
    }
}
