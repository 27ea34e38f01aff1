package io.latchkey.admin;

import static io.latchkey.admin.Calls.encode;
import static io.latchkey.admin.Calls.expect;
import static io.latchkey.admin.Calls.expectFault;
import static io.latchkey.admin.Calls.together;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Server;
import io.latchkey.testing.TestApi;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad input gets a 4xx that says where the fault is, and changes nothing. */
class BadInputIT {
    /** Method, path below the API (T is a token), status, field at fault and body. */
    private static final String FAULTS = """
            PATCH | | 400 | titel | {`titel`: `x`}
            PATCH | | 400 | name | {`name`: `a/b`}
            PATCH | | 400 | account | {`account`: null}
            PATCH | | 400 | versions | {`title`: `x`, `versions`: []}
            PATCH | | 400 | versions[1] | {`versions`: [`v1`, `v 2`]}
            PATCH | | 400 | active | {`active`: `false`}
            PATCH | | 400 | tokenLifetimeSeconds | {`tokenLifetimeSeconds`: 0}
            PATCH | | 400 | tokenLifetimeSeconds | {`tokenLifetimeSeconds`: 1.5}
            PATCH | | 400 | tokenLifetimeSeconds | {`tokenLifetimeSeconds`: 1e400}
            PATCH | | 400 | tokenLifetimeSeconds | {`tokenLifetimeSeconds`: 4294967297}
            PATCH | | 400 | tokenPrefix | {`tokenPrefix`: `a:b`}
            PATCH | | 400 | realm | {`realm`: `\\ud800`}
            PATCH | | 400 | upstream | {`upstream`: `ftp://example.com`}
            PATCH | | 400 | upstream | {`upstream`: `http://user:pw@example.com`}
            PATCH | | 400 | upstream | {`upstream`: `http://{version}.example.com`}
            PATCH | | 400 | upstream | {`upstream`: `http://example.com:99999`}
            PATCH | | 400 | upstream | {`upstream`: `http://[1:2]/`}
            PATCH | | 400 | gatewayPrefix | {`gatewayPrefix`: `/a/../b`}
            PATCH | | 400 | corsOrigins[0] | {`corsOrigins`: [`https://example.com/`]}
            PATCH | | 400 | provider.type | {`provider`: {`type`: `kerberos`}}
            PATCH | | 400 | provider.kind | {`provider`: {`kind`: `built-in`}}
            PATCH | | 400 | provider.settings.url | {`title`: `x`, `provider`: {`settings`: {`url`: `x`}}}
            PATCH | | 409 | name | {`account`: `abl`, `name`: `admin`}
            POST | /roles | 400 | name | {}
            POST | /roles | 400 | name | {`name`: `..`}
            POST | /roles | 400 | name | {`name`: `a\\u0000b`}
            POST | /roles | 409 | name | {`name`: `Read only`}
            POST | /roles | 400 | grants[0] | {`name`: `r`, `grants`: [null]}
            POST | /roles | 400 | grants[0].permissions | {`name`: `r`, `grants`: [{`resource`: `a`}]}
            POST | /roles | 400 | grants[0].permissions[0] | {`name`: `r`, `grants`: [{`resource`: `a`, `permissions`: [`write`]}]}
            POST | /roles | 400 | grants[0].resource | {`name`: `r`, `grants`: [{`resource`: `a*`, `permissions`: [`read`]}]}
            POST | /users | 400 | password | {`name`: `bob`}
            POST | /users | 400 | password | {`name`: `bob`, `password`: `7 chars`}
            POST | /users | 400 | name | {`name`: `b:b`, `password`: `long enough`}
            POST | /users | 409 | name | {`name`: `ADA`, `password`: `long enough`}
            PATCH | /users/ada | 400 | roles[1] | {`email`: `x`, `roles`: [`Read only`, `Clark`]}
            PATCH | /users/ada | 400 | roles | {`roles`: `Read only`}
            POST | /tokens | 400 | name | {`description`: `x`}
            POST | /tokens | 400 | apikey | {`name`: `t`, `apikey`: `a:b`}
            POST | /tokens | 400 | apikey | {`name`: `t`, `apikey`: ``}
            POST | /tokens | 400 | origin | {`name`: `t`, `origin`: `basic`}
            PATCH | /tokens/T | 400 | id | {`id`: 0}
            PATCH | /tokens/T | 400 | active | {`active`: null}
            PATCH | /tokens/T | 400 | expiration | {`expiration`: `2030-02-30T00:00:00Z`}
            PATCH | /tokens/T | 400 | globals | {`globals`: `\\`open=1`}
            PATCH | /tokens/T | 400 | globals.a | {`globals`: {`a`: []}}
            PATCH | /tokens/T | 400 | allowedAddresses[0] | {`name`: `x`, `allowedAddresses`: [`10.0.0.0/33`]}
            POST | /tokens/T/rotate | 400 | graceSeconds | {`graceSeconds`: -1}
            POST | /tokens/T/rotate | 400 | grace | {`grace`: 5}
            POST | /tokens/disable | 400 | userIdentifier | {}
            POST | /filters | 400 | filter | {`name`: `f`, `filter`: `equal(name:{a}`}
            POST | /filters | 400 | filter | {`name`: `f`, `filter`: `equal(passwordHash:{a})`}
            POST | /filters | 409 | name | {`name`: `byName`, `filter`: `equal(name:{a})`}
            """;

    private final Server server = Server.shared();
    private final Calls admin = Calls.asAdministrator(server);
    private final TestApi api = server.admin().createApi();

    @Test
    void eachFaultIsNamedAndNothingChanges() {
        api.createUser("ada", "long enough");
        long token = api.createToken(Map.of()).id();
        List<String> before = everything();

        // Together, because each reply to a write is held for a quarter of a second.
        together(FAULTS.lines()
                .map(line -> line.split(" ?\\| ?", 5))
                .<Supplier<Void>>map(fault -> () -> {
                    Response reply =
                            admin.send(fault[0], api.adminPath() + fault[1].replace("T", "" + token), fault[4]);
                    expectFault(Integer.parseInt(fault[2]), fault[3], reply);
                    return null;
                })
                .toList());

        assertThat(everything()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "null", "{`name`: `a`", "{`name`: `a`, `name`: `b`}", "{`name`: `a`} x"})
    void aBodyMustBeOneJsonObject(String body) {
        assertThat(expect(400, admin.send("POST", api.adminPath() + "/tokens", body))
                        .getInt("errorCode"))
                .isEqualTo(4001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"text/plain", "application/x-www-form-urlencoded", "text/plain; a=\"application/json\""})
    void whatACrossSiteFormCanSendIsRefused(String type) {
        Response reply =
                admin.request().contentType(type).body("{\"name\": \"t\"}").post(api.adminPath() + "/tokens");

        assertThat(expect(415, reply).getInt("errorCode")).isEqualTo(4151);
    }

    @Test
    void aBodyOverOneMegabyteIsRefused() {
        expect(413, admin.send("POST", api.adminPath() + "/tokens", "{`name`: `t`}" + " ".repeat(1024 * 1024)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/roles/%00",
                "/users/%00",
                "/filters/%ED%A0%80",
                "/tokens/abc",
                "/tokens/99999999999999999999",
                "%00/tokens",
                "/nothing"
            })
    void anImpossibleKeyIsNotFound(String path) {
        assertThat(expect(404, admin.request().get(api.adminPath() + path)).getInt("errorCode"))
                .isEqualTo(4040);
    }

    private List<String> everything() {
        String audit = "/audit?sysfilter=" + encode("equal(api:'" + api.account() + "/" + api.name() + "')");
        return Stream.concat(
                        Stream.of("", "/roles", "/users", "/tokens", "/filters").map(api.adminPath()::concat),
                        Stream.of(audit))
                .map(path -> admin.get(path).prettify())
                .toList();
    }
}
