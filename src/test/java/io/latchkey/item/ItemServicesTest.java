package io.latchkey.item;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.apiconfig.ProviderChoice;
import io.latchkey.audit.Actor;
import io.latchkey.database.Sql;
import io.latchkey.filter.FilterService;
import io.latchkey.grant.Rights;
import io.latchkey.input.MergePatch;
import io.latchkey.role.Role;
import io.latchkey.role.RoleService;
import io.latchkey.token.Rotation;
import io.latchkey.token.Token;
import io.latchkey.token.TokenService;
import io.latchkey.user.PasswordStore;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import io.latchkey.wire.Json;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The one routine behind every collection, in process and on the embedded database. */
@QuarkusTest
class ItemServicesTest {
    private static final Actor ACTOR = new Actor("tester", null, Rights.ALL);

    private final ApiName api = new ApiName("items", UUID.randomUUID().toString());

    @Inject
    ApiService apis;

    @Inject
    RoleService roles;

    @Inject
    UserService users;

    @Inject
    TokenService tokens;

    @Inject
    FilterService filters;

    @Inject
    PasswordStore passwords;

    @Inject
    Sql sql;

    @BeforeEach
    void createApi() {
        apis.create(Api.named(api), ACTOR);
    }

    @Test
    void eachChangeIsAuditedWithTheNamesOfItsFields() {
        users.create(api, User.named("ada", List.of()).withStoredHash("first"), ACTOR);
        users.update(
                api,
                "ADA",
                ada -> ada.item().with("name", "eve").with("email", "").withStoredHash("second"),
                ACTOR);
        users.delete(api, "eve", any -> {}, ACTOR);
        filters.update(api, "byName", filter -> filter.item().with("name", "named"), ACTOR);

        assertThat(auditTrail())
                .containsExactly(
                        "api.create " + api,
                        "user.create ada",
                        "user.update ada name, password",
                        "user.delete eve",
                        "filter.update byName name");
    }

    @Test
    void aBrokenRuleNamesItsFieldAndWritesNothing() {
        Api before = apis.get(api).item();
        List<String> versions = List.of("v1", "v2", "v 3", "v4", "v5", "v6", "v7", "v8", "v9", "v10", "");

        assertThatThrownBy(() ->
                        apis.update(api, any -> before.with("title", "New").with("versions", versions), ACTOR))
                .hasMessage("versions[2]: " + ApiName.PART_RULE);
        assertThatThrownBy(() ->
                        apis.update(api, any -> before.with("title", "New").with("upstream", "ftp://a"), ACTOR))
                .hasMessageStartingWith("upstream: must be an http or https URL");
        assertThatThrownBy(() -> tokens.create(api, token("t").with("roles", List.of("Read only", "..")), ACTOR))
                .hasMessage("roles[1]: cannot be . or ..");
        assertThatThrownBy(() -> roles.create(api, Role.DEFAULTS.with("name", "Read only"), ACTOR))
                .hasMessage("name: there is already a role Read only");

        assertThat(apis.get(api).item()).isEqualTo(before);
        assertThat(auditTrail()).hasSize(1);
    }

    @Test
    void changesJoinTheCallersTransaction() {
        QuarkusTransaction.begin();
        try {
            roles.create(api, Role.DEFAULTS.with("name", "Clerk"), ACTOR);
            apis.update(api, stored -> stored.item().with("tokenPrefix", "acme"), ACTOR);
            Token token = tokens.create(api, token("t").with("roles", List.of("Clerk")), ACTOR)
                    .item();
            assertThat(token.roles()).containsExactly("Clerk");
            assertThat(token.apikey().reveal()).startsWith("acme_").endsWith(token.hint());
        } finally {
            QuarkusTransaction.rollback();
        }

        assertThat(roles.find(api, "Clerk")).isEmpty();
        assertThat(apis.get(api).item().tokenPrefix()).isNull();
        assertThat(auditTrail()).hasSize(1);
    }

    @Test
    void aTokenThatBreaksTheRulesCanStillBeDisabled() {
        long id = tokens.create(api, token("t"), ACTOR).item().id();
        sql.execute(
                "update token set name = repeat('x', 999), allowed_addresses = '{nonsense}', expiration = 'infinity' where id = ?",
                id);

        assertThat(tokens.update(api, id, stored -> stored.item().with("active", false), ACTOR)
                        .item()
                        .active())
                .isFalse();
        assertThat(auditTrail()).endsWith("token.disable " + id + " active");
    }

    @Test
    void aRehashLeavesTheTagAndAnyOtherNewHashChangesIt() {
        String created = users.create(api, User.named("ada", List.of()).withStoredHash(api + "1"), ACTOR)
                .tag();
        long id = sql.first("select id from api_user where password_hash = ?", row -> row.getLong(1), api + "1")
                .orElseThrow();

        assertThat(passwords.rehash(id, api + "1", api + "2")).isTrue();
        assertThat(users.get(api, "ada").tag()).isEqualTo(created);

        sql.execute("update api_user set password_hash = 'other' where id = ?", id);
        assertThat(users.get(api, "ada").tag()).isNotEqualTo(created);
    }

    @Test
    void aProviderEditStartsAgainWhenAnotherOvertakesIt() {
        var ldap = new ProviderChoice("ldap", Map.of("url", "ldaps://127.0.0.1:1", "userBaseDn", "dc=a"), Set.of());
        apis.update(api, stored -> stored.item().with("provider", ldap), ACTOR);
        var overtaken = new AtomicBoolean();

        // The other edit stores a secret, which this one must not then carry to its new address.
        assertThatThrownBy(() -> apis.update(
                        api,
                        stored -> {
                            if (!overtaken.getAndSet(true)) {
                                apis.update(
                                        api,
                                        other -> withSettings(other, "\"bindDn\": \"cn=a\", \"bindPassword\": \"p\""),
                                        ACTOR);
                            }
                            return withSettings(stored, "\"url\": \"ldaps://127.0.0.2:1\"");
                        },
                        ACTOR))
                .hasMessageContaining("send bindPassword again");
    }

    @Test
    void whateverTheDoorOnlyAnAdministratorChangesTheAdministrators() {
        var other = new Actor("other", null, new Rights(false, Rights.ALL.grants()));
        long id = tokens.create(ApiName.ADMIN, token("t").with("userIdentifier", api.name()), ACTOR)
                .item()
                .id();

        assertThatThrownBy(() -> tokens.rotate(ApiName.ADMIN, id, Rotation.DEFAULTS, any -> {}, other))
                .hasMessageContaining("Only an Administrator");
        assertThatThrownBy(() -> tokens.disableAll(ApiName.ADMIN, api.name(), other))
                .hasMessageContaining("Only an Administrator");
        assertThatThrownBy(() -> tokens.create(ApiName.ADMIN, token("u"), other))
                .hasMessageContaining("Only an Administrator");
        assertThat(tokens.get(ApiName.ADMIN, id))
                .matches(stored -> stored.item().active() && stored.secretVersion() == 0);
    }

    private static Api withSettings(Stored<Api> stored, String pairs) {
        return new MergePatch<Api>((ObjectNode) Json.read("{\"provider\": {\"settings\": {" + pairs + "}}}"))
                .applyTo(stored.item());
    }

    private static Token token(String name) {
        return Token.DEFAULTS.with("name", name);
    }

    private List<String> auditTrail() {
        return sql.list(
                "select concat_ws(' ', action, target, detail) from audit where api = ? order by id",
                row -> row.getString(1),
                api.toString());
    }
}
