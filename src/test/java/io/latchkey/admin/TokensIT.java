package io.latchkey.admin;

import static io.latchkey.admin.Calls.ADMIN_API;
import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.expectFault;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The life of a token in an administrator's hands. */
class TokensIT {
    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final TestApi api = server.admin().createApi();
    private final String tokens = api.adminPath() + "/tokens";

    @Test
    void theValueIsShownOnceAndEveryFieldIsKept() {
        JsonPath created = admin.create(tokens, """
                {`name`: `ci`, `description`: `two\\nlines`, `userIdentifier`: `robot`, `roles`: [`Read only`],
                 `expiration`: `2099-01-01T02:00:00+02:00`, `globals`: `\\`region\\`=\\`EU\\`, tier=gold`,
                 `selfDisable`: false, `allowedAddresses`: [`127.0.0.1`, `2001:DB8::/32`]}""");
        String value = created.getString("apikey");

        assertThat(value).matches("[A-Za-z0-9]{20}");
        assertThat(admin.get(tokens + "/" + created.getLong("id")).<String, Object>getMap(""))
                .doesNotContainKey("apikey")
                .containsEntry("hint", value.substring(16))
                .containsEntry("origin", "admin")
                .containsEntry("description", "two\nlines")
                .containsEntry("expiration", "2099-01-01T00:00:00.000Z")
                .containsEntry("globals", Map.of("region", "EU", "tier", "gold"))
                .containsEntry("selfDisable", false)
                .containsEntry("allowedAddresses", List.of("127.0.0.1/32", "2001:db8::/32"));
        assertThat(expect(200, admin.whoami(api, value)).getString("userIdentifier"))
                .isEqualTo("robot");
        expect(
                403,
                server.request()
                        .header("X-API-Key", value)
                        .header("X-Forwarded-For", "192.0.2.9")
                        .get(api.rest() + "/@whoami"));
    }

    @Test
    void aChosenValueHasNoHintAndIsUniqueInItsApiOnly() {
        assertThat(admin.create(tokens, "{`name`: `a`, `apikey`: `demo_full`}").getString("hint"))
                .isNull();

        expect(200, admin.whoami(api, "demo_full"));
        expectFault(409, "apikey", admin.send("POST", tokens, "{`name`: `b`, `apikey`: `demo_full`}"));
        admin.create(server.admin().createApi().adminPath() + "/tokens", "{`name`: `b`, `apikey`: `demo_full`}");
        expectFault(
                400,
                "apikey",
                admin.send("POST", ADMIN_API + "/tokens", "{`name`: `b`, `apikey`: `nineteen-characters`}"));
    }

    @Test
    void aPrefixMakesValuesScannable() {
        TestApi prefixed = server.admin().createApi(Map.of("tokenPrefix", "acme"));
        String value = prefixed.createToken(Map.of()).value();

        assertThat(value).matches("acme_[A-Za-z0-9]{36}");
        expect(200, admin.whoami(prefixed, value));
    }

    @Test
    void theOldValueWorksOnlyThroughItsGrace() {
        TestApi.Token old = api.createToken(Map.of());

        JsonPath rotated = admin.post(tokens + "/" + old.id() + "/rotate", "{`graceSeconds`: 2}");

        assertThat(rotated.getLong("id")).isEqualTo(old.id());
        expect(200, admin.whoami(api, old.value()));
        await().atMost(Duration.ofSeconds(10))
                .until(() -> admin.whoami(api, old.value()).statusCode() == 401);
        assertThat(expect(200, admin.whoami(api, rotated.getString("apikey"))).getLong("tokenId"))
                .isEqualTo(old.id());
    }

    @Test
    void aRotationWithoutGraceEndsEveryEarlierValue() {
        TestApi.Token first = api.createToken(Map.of());
        String second = rotate(first, 3600);
        expect(200, admin.whoami(api, first.value()));
        expect(200, admin.whoami(api, second));
        expectFault(
                409,
                "apikey",
                admin.request()
                        .body(Map.of("name", "thief", "apikey", first.value()))
                        .post(tokens));

        String third = rotate(first, 0);

        expect(401, admin.whoami(api, first.value()));
        expect(401, admin.whoami(api, second));
        expect(200, admin.whoami(api, third));
    }

    @Test
    void disablingEndsBothValuesAndEnablingBringsBackOnlyTheNewOne() {
        TestApi.Token old = api.createToken(Map.of());
        String current = rotate(old, 3600);
        expect(200, admin.whoami(api, old.value()));

        admin.patch(tokens + "/" + old.id(), "{`active`: false}");
        expect(401, admin.whoami(api, old.value()));
        expect(401, admin.whoami(api, current));

        admin.patch(tokens + "/" + old.id(), "{`active`: true}");
        expect(401, admin.whoami(api, old.value()));
        expect(200, admin.whoami(api, current));
    }

    @Test
    void disableAllReachesEveryTokenOfOneUserInOneApi() {
        api.createUser("Ada", "long enough");
        String signedOn = api.signOn("ada", "long enough");
        String issued = api.createToken(Map.of("userIdentifier", "ada")).value();
        String other = api.createToken(Map.of("userIdentifier", "bob")).value();
        TestApi elsewhere = server.admin().createApi();
        String namesake = elsewhere.createToken(Map.of("userIdentifier", "ada")).value();
        long signOnId = expect(200, admin.whoami(api, signedOn)).getLong("tokenId");

        assertThat(admin.post(tokens + "/disable", "{`userIdentifier`: `ada`}").getInt("disabled"))
                .isEqualTo(2);

        expect(401, admin.whoami(api, signedOn));
        expect(401, admin.whoami(api, issued));
        expect(200, admin.whoami(api, other));
        expect(200, admin.whoami(elsewhere, namesake));
        expectFault(409, "active", admin.send("PATCH", tokens + "/" + signOnId, "{`active`: true}"));
        expect(409, admin.send("POST", tokens + "/" + signOnId + "/rotate", "{}"));
    }

    @Test
    void useShowsInLastUsedAtAndDoesNotStopAnEditOfWhatWasReadBefore() {
        TestApi.Token token = api.createToken(Map.of());
        String path = tokens + "/" + token.id();
        Response read = admin.request().get(path);
        String tag = read.header("ETag");

        expect(200, admin.whoami(api, token.value()));
        await().atMost(Duration.ofSeconds(15)).until(() -> admin.get(path).getString("lastUsedAt") != null);

        Map<String, Object> asRead = read.jsonPath().getMap("");
        asRead.put("active", false);
        asRead.put("lastUsedAt", "2001-01-01T00:00:00.000Z");
        expect(200, admin.request().header("If-Match", tag).body(asRead).patch(path));
        expect(401, admin.whoami(api, token.value()));
    }

    @Test
    void anExpiredSignOnCannotBeRevived() {
        api.createUser("ada", "long enough");
        String value = api.signOn("ada", "long enough");
        String path = tokens + "/" + expect(200, admin.whoami(api, value)).getLong("tokenId");

        admin.patch(path, "{`expiration`: `" + Instant.now().minusSeconds(60) + "`}");

        expectFault(409, "expiration", admin.send("PATCH", path, "{`expiration`: `2099-01-01`}"));
        expectFault(409, "expiration", admin.send("PATCH", path, "{`expiration`: null}"));
        expect(401, admin.whoami(api, value));
    }

    @Test
    void aTokenIsReachedOnlyThroughItsOwnApi() {
        TestApi.Token token = api.createToken(Map.of());

        expect(404, admin.request().delete(server.admin().createApi().adminPath() + "/tokens/" + token.id()));
        expect(200, admin.whoami(api, token.value()));

        admin.delete(tokens + "/" + token.id());
        expect(401, admin.whoami(api, token.value()));
    }

    private String rotate(TestApi.Token token, int graceSeconds) {
        return admin.post(tokens + "/" + token.id() + "/rotate", "{`graceSeconds`: " + graceSeconds + "}")
                .getString("apikey");
    }
}
