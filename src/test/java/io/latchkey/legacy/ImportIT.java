package io.latchkey.legacy;

import static io.latchkey.legacy.Account.ALLOWED;
import static io.latchkey.legacy.Account.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.startsWith;

import io.restassured.path.json.JsonPath;
import java.nio.charset.Charset;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ImportIT {
    private final Account account = new Account();
    private final Fixture shop = new Fixture();

    @Test
    void tokensKeepTheirValuesStatesAndLimits() {
        JsonPath report = account.importing(shop.zip());

        assertThat(report.getString("api")).isEqualTo(account.name + "/shop");
        assertThat(lines(report, "imported"))
                .hasSize(13)
                .contains("api shop", "role Owner", "user Renée", "token Till");
        assertThat(lines(report, "skipped")).contains("data source Main store");
        assertThat(lines(report, "review")).contains("role Regional").doesNotContain("role Owner", "api shop");
        assertThat(report.prettify() + account.server.log()).doesNotContain("till_key_1");
        account.manage()
                .get()
                .then()
                .body("title", equalTo("Café shop"), "versions", contains("v1", "v2"), "realm", equalTo("Shop floor"));
        account.manage()
                .get("/roles")
                .then()
                .body("items.name", containsInAnyOrder("API Documentation", "Owner", "Read only", "Regional"));

        assertThat(account.status("till_key_1", "DELETE", "main:orders/1")).isEqualTo(ALLOWED);
        account.rest()
                .get("/@whoami?auth=till_key_1:1")
                .then()
                .body("userIdentifier", equalTo("till-1"), "expiration", equalTo("2099-01-31T11:00:00.000Z"));
        account.call("north_key", "GET", "@whoami").then().body("globals.region", equalTo("Nørd"));
        assertThat(account.status("north_key", "PUT", "Catalog/7")).isEqualTo(ALLOWED);
        assertThat(account.status("north_key", "GET", "main:orders")).isEqualTo(403);
        assertThat(account.status("north_key", "GET", "Sales")).isEqualTo(403);
        assertThat(account.status("docs_key", "GET", "Catalog")).isEqualTo(403);
        assertThat(account.call("retired_key", "GET", "Catalog").asString()).contains("is disabled");
        assertThat(account.call("trial_key", "GET", "Catalog").asString()).contains("has expired");
    }

    @Test
    void usersKeepTheirPasswordsWhichBecomePlainArgon2idAtSignOn() throws SQLException {
        account.importing(shop.json());
        String digest =
                shop.file("security/users/demo.json").get("passwordHash").asText();
        assertThat(account.passwordHashes())
                .hasSize(3)
                .allSatisfy(hash -> assertThat(hash)
                        .startsWith("$lac-wrapped$")
                        .contains("$argon2id$")
                        .doesNotContain(digest));

        account.signOn("demo", digest).then().statusCode(401);
        account.signOn("former", Fixture.PASSWORD).then().statusCode(401);
        String token = account.signOn("demo", Fixture.PASSWORD)
                .then()
                .body("roleNames", contains("Owner"))
                .extract()
                .path("apikey");

        assertThat(account.passwordHashes().get(0)).startsWith("$argon2id$");
        assertThat(account.status(token, "POST", "Sales")).isEqualTo(ALLOWED);
        account.signOn("demo", Fixture.PASSWORD).then().statusCode(200);
        // Shorter than a new password may be.
        account.signOn("Renée", "crème").then().statusCode(200);
    }

    @Test
    void theHashesOfALargeExportAreWrappedInTheBackground() {
        for (int i = 0; i < 30; i++) {
            shop.copy("security/users/demo.json", "security/users/u" + i + ".json")
                    .put("name", "user" + i);
        }
        account.importing(shop.zip());
        String token = account.signOn("user7", Fixture.PASSWORD)
                .then()
                .statusCode(200)
                .extract()
                .path("apikey");

        await().atMost(Duration.ofMinutes(2))
                .untilAsserted(() ->
                        assertThat(account.passwordHashes()).hasSize(33).allMatch(hash -> hash.contains("$argon2id$")));
        account.signOn("user8", Fixture.PASSWORD).then().statusCode(200);
        assertThat(account.status(token, "GET", "Sales")).isEqualTo(ALLOWED);
    }

    @Test
    void theProjectArrayInANamedCodePage() {
        account.api = "oldshop";
        JsonPath report = account.post(
                        "&encoding=IBM850", Fixture.project().toString().getBytes(Charset.forName("IBM850")))
                .jsonPath();

        assertThat(lines(report, "skipped")).contains("token Temp key #23");
        account.call("old_till_key", "GET", "@whoami")
                .then()
                .body("globals", equalTo(Map.of("region", "North East", "clerk", "Zoë")));
        assertThat(account.status("old_kiosk_key", "POST", "main:product")).isEqualTo(ALLOWED);
        assertThat(account.status("old_kiosk_key", "GET", "main:staff")).isEqualTo(403);
        assertThat(account.status("old_retired_key", "GET", "Sales")).isEqualTo(401);
        assertThat(account.status("0123456789abcdef0123456789abcdef", "GET", "Sales"))
                .isEqualTo(401);
        account.signOn("demo", Fixture.PASSWORD).then().statusCode(200);
    }

    @Test
    void aUrlNameWithDotsIsKept() {
        account.api = "data-1.2";

        account.importing(shop.set("api.json", "urlFragment", "data-1.2").zip());

        assertThat(account.status("till_key_1", "GET", "Sales")).isEqualTo(ALLOWED);
        account.post("", shop.set("api.json", "urlFragment", "..").zip())
                .then()
                .statusCode(400)
                .body("errorMessage", startsWith("api.json: the URL name '..'"));
    }

    @Test
    void aDryRunChangesNothingAndForetellsTheReport() {
        JsonPath dry = account.post("&dryRun=true", shop.zip()).jsonPath();
        assertNothingWasImported();
        JsonPath real = account.importing(shop.zip());

        assertThat(dry.getBoolean("dryRun")).isTrue();
        assertThat(real.getBoolean("dryRun")).isFalse();
        for (String list : List.of("imported", "skipped", "review")) {
            assertThat(dry.getList(list)).isNotEmpty().isEqualTo(real.getList(list));
        }
    }

    @Test
    void aFailureAtTheLastTokenLeavesNothing() {
        var roles = shop.file("security/authtokens/Trial.json").putArray("roles");
        for (int i = 0; i <= 1000; i++) {
            shop.copy("security/roles/Read$0020only.json", "security/roles/r" + i + ".json")
                    .put("name", "r" + i);
            roles.add("r" + i);
        }

        account.post("", shop.zip())
                .then()
                .statusCode(400)
                .body("errorMessage", startsWith("security/authtokens/Trial.json: roles"));
        assertNothingWasImported();
    }

    @Test
    void aCustomProviderDoesNotFallBackToTheBuiltInUsers() {
        JsonPath report = account.importing(
                shop.set("api.json", "authProviderName", "Staff LDAP").zip());

        assertThat(report.getString("review.find { it.kind == 'api' }.reason")).contains("Staff LDAP");
        account.signOn("demo", Fixture.PASSWORD).then().statusCode(401);
        assertThat(account.status("till_key_1", "GET", "Sales")).isEqualTo(ALLOWED);
    }

    @Test
    void anHttpsOnlyApiWaitsToBeActivated() {
        JsonPath report = account.importing(
                shop.set("apioptions.json", "HTTPS only", Map.of("value", true)).zip());

        assertThat(report.getString("review.find { it.kind == 'api' }.reason")).contains("HTTPS only");
        assertThat(account.status("till_key_1", "GET", "Sales")).isEqualTo(401);
        account.manage().body(Map.of("active", true)).patch().then().statusCode(200);
        assertThat(account.status("till_key_1", "GET", "Sales")).isEqualTo(ALLOWED);
    }

    @Test
    void whatCannotExistHereIsSkippedAndNamed() {
        shop.set("security/authtokens/Docs.json", "authToken", "has:colon")
                .set("security/authtokens/North.json", "globals", Map.of("region", "x".repeat(5000)))
                .set("security/authtokens/Till.json", "roles", List.of("Full access"))
                .set("security/users/former.json", "name", "dEMO");
        JsonPath report = account.importing(shop.zip());

        assertThat(lines(report, "skipped")).contains("token Docs", "token North", "user demo");
        assertThat(lines(report, "review")).contains("token Till");
        assertThat(account.status("north_key", "GET", "Catalog")).isEqualTo(401);
        assertThat(account.status("till_key_1", "GET", "Catalog")).isEqualTo(403);
    }

    @Test
    void badRequestsAreRefused() {
        account.post("&dryrun=true", shop.zip()).then().statusCode(400).body("field", equalTo("dryrun"));
        account.post("&dryRun=1", shop.zip()).then().statusCode(400).body("field", equalTo("dryRun"));
        account.post("", "{".getBytes(UTF_8))
                .then()
                .statusCode(400)
                .body("errorMessage", startsWith("The export: is cut short"));
        account.server
                .admin()
                .request()
                .body(shop.text())
                .post("/imports?account=abl")
                .then()
                .statusCode(400);
        account.server
                .admin()
                .request()
                .contentType("text/plain")
                .body(shop.text())
                .post("/imports?account=" + account.name)
                .then()
                .statusCode(415);
        account.server
                .request()
                .contentType("application/zip")
                .body(shop.zip())
                .post("/admin/v1/imports?account=" + account.name)
                .then()
                .statusCode(401);
        assertNothingWasImported();
    }

    @Test
    void anExportMayBeUpTo50Mb() {
        String json = shop.text();
        byte[] largest = (json + " ".repeat((50 << 20) - shop.json().length)).getBytes(UTF_8);

        account.post("&dryRun=true", largest).then().statusCode(200);
    }

    private void assertNothingWasImported() {
        account.manage().get().then().statusCode(404);
        account.server
                .admin()
                .request()
                .get("/audit?sysfilter=equal(api:'" + account.name + "/shop')")
                .then()
                .statusCode(200)
                .body("items", empty());
    }
}
