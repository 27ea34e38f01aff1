package io.latchkey.provider.ldap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.equalTo;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.ResultCode;
import io.latchkey.provider.SignOns;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Server;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LdapProviderIT {
    private static final String PASSWORD = "directory-password";

    @AutoClose
    private static Slapd slapd;

    private final Server server = Server.shared();

    @BeforeAll
    static void startDirectory() throws Exception {
        slapd = new Slapd();
        slapd.addUser("ann", PASSWORD, "readers");
        slapd.addUser("bob", PASSWORD);
        slapd.addUser("Doe, Zoë (HR)*", PASSWORD, "writers");
    }

    @Test
    void mapsGroupsToRolesAndAttributesToGlobals() {
        SignOns api = create(Map.of("globalMapping", "departmentNumber => departments\nsn => surname\ntitle => title"));

        String token = api.signOn("ANN", PASSWORD)
                .then()
                .statusCode(200)
                .body("email", equalTo("someone@example.org"))
                .extract()
                .path("apikey");

        api.whoami(token)
                .then()
                .body("userIdentifier", equalTo("ann"))
                .body("roleNames", contains("Read only"))
                .body("globals", equalTo(Map.of("departments", "7,9", "surname", "Shared")));
        api.basic("bob", PASSWORD).then().statusCode(200).body("roleNames", empty());
        api.signOn("Doe, Zoë (HR)*", PASSWORD).then().statusCode(200).body("roleNames", contains("Full access"));
    }

    @Test
    void readsMemberOfAnonymouslyAndGivesEveryoneARole() {
        SignOns api = create(Map.of(
                "groupBaseDn",
                "",
                "bindDn",
                "",
                "bindPassword",
                "",
                "roleMapping",
                "* => Read only\ncn=writers," + Slapd.GROUPS + " => Full access"));

        api.signOn("bob", PASSWORD).then().statusCode(200).body("roleNames", contains("Read only"));
        api.signOn("Doe, Zoë (HR)*", PASSWORD).then().body("roleNames", containsInAnyOrder("Read only", "Full access"));
    }

    @Test
    void anEmptyPasswordNeverSignsOnThoughTheDirectoryWouldBind() throws Exception {
        var lenient = new LDAPConnectionOptions();
        lenient.setBindWithDNRequiresPassword(false);
        try (var direct = new LDAPConnection(lenient, "127.0.0.1", slapd.port)) {
            assertThat(direct.bind("uid=ann," + Slapd.PEOPLE, "").getResultCode())
                    .isEqualTo(ResultCode.SUCCESS);
        }
        SignOns api = create(Map.of());

        api.signOn("ann", "").then().statusCode(401);
        api.basic("ann", "").then().statusCode(401);
    }

    @Test
    void aNameThatFindsSeveralEntriesIsRefused() {
        create(Map.of("userFilter", "(sn={username})"))
                .signOn("Shared", PASSWORD)
                .then()
                .statusCode(401);
    }

    @Test
    void changesAPasswordUnderTheDirectorysPolicy() throws Exception {
        slapd.addUser("cat", PASSWORD);
        SignOns api = create(Map.of());
        String earlier = api.api().signOn("CAT", PASSWORD);

        api.changePassword("cat", PASSWORD, "short")
                .then()
                .statusCode(400)
                .body("errorMessage", containsString("quality"));
        api.changePassword("cat", PASSWORD, "").then().statusCode(400);
        api.whoami(earlier).then().statusCode(200);
        api.changePassword("cat", PASSWORD, "a longer pässword")
                .then()
                .statusCode(200)
                .body("passwordChanged", equalTo(true));

        api.whoami(earlier).then().statusCode(401);
        api.signOn("cat", PASSWORD).then().statusCode(401);
        api.signOn("cat", "a longer pässword").then().statusCode(200);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void tlsNeedsATrustedCertificateForThatHost(boolean startTls) throws Exception {
        String url = startTls ? "ldap://%s:" + slapd.port : "ldaps://%s:" + slapd.tlsPort;
        SignOns api = create(Map.of(
                "url", url.formatted("127.0.0.1"), "startTls", "" + startTls, "caCertificate", slapd.certificate()));
        api.signOn("ann", PASSWORD).then().statusCode(200);

        for (Map<String, String> wrong : List.of(
                Map.of(
                        "url",
                        url.formatted("localhost"),
                        "caCertificate",
                        slapd.certificate(),
                        "bindPassword",
                        Slapd.SERVICE_PASSWORD),
                Map.of(
                        "url",
                        url.formatted("127.0.0.1"),
                        "caCertificate",
                        slapd.newCertificate("other"),
                        "bindPassword",
                        Slapd.SERVICE_PASSWORD),
                Map.of(
                        "url",
                        url.formatted("127.0.0.1"),
                        "caCertificate",
                        "",
                        "bindPassword",
                        Slapd.SERVICE_PASSWORD))) {
            api.saveSettings(wrong).then().statusCode(200);
            api.signOn("ann", PASSWORD).then().statusCode(503);
        }
        assertThat(server.log()).contains("Hostname verification failed");
    }

    @Test
    void doesNotFallBackToPlainTextWhenStartTlsIsRefused() throws Exception {
        var config = new InMemoryDirectoryServerConfig(Slapd.PEOPLE);
        config.setListenerConfigs(
                InMemoryListenerConfig.createLDAPConfig("plain", InetAddress.getLoopbackAddress(), 0, null));
        config.addAdditionalBindCredentials(Slapd.SERVICE, Slapd.SERVICE_PASSWORD);
        try (var plain = new InMemoryDirectoryServer(config)) {
            plain.add("dn: " + Slapd.PEOPLE, "objectClass: organizationalUnit", "ou: people");
            plain.add(
                    "dn: uid=ann," + Slapd.PEOPLE,
                    "objectClass: inetOrgPerson",
                    "uid: ann",
                    "cn: ann",
                    "sn: ann",
                    "userPassword: " + PASSWORD);
            plain.startListening();
            SignOns api = create(
                    Map.of("url", "ldap://127.0.0.1:" + plain.getListenPort(), "groupBaseDn", "", "roleMapping", ""));
            api.signOn("ann", PASSWORD).then().statusCode(200);

            api.saveSettings(Map.of("startTls", true)).then().statusCode(200);

            api.signOn("ann", PASSWORD).then().statusCode(503);
        }
    }

    @Test
    void triesTheNextServer() {
        String urls = "ldap://127.0.0.1:" + Ports.free() + " ldap://127.0.0.1:" + slapd.port;

        create(Map.of("url", urls)).signOn("ann", PASSWORD).then().statusCode(200);
    }

    @Test
    void aFaultOfTheSetUpIs503NotAWrongPassword() {
        create(Map.of("bindPassword", "an-outdated-password"))
                .signOn("ann", PASSWORD)
                .then()
                .statusCode(503);
        create(Map.of("userBaseDn", "ou=nobody,dc=example,dc=org"))
                .signOn("ann", PASSWORD)
                .then()
                .statusCode(503);
        create(Map.of("groupBaseDn", "ou=nothing,dc=example,dc=org"))
                .signOn("ann", PASSWORD)
                .then()
                .statusCode(503);

        assertThat(server.log()).contains("userBaseDn", "groupBaseDn").doesNotContain("an-outdated-password", PASSWORD);
    }

    @Test
    void settingsAreCheckedWhenSavedAndThePasswordIsWriteOnly() {
        SignOns api = create(Map.of());

        api.saveSettings(Map.of("userFilter", "(uid={username}"))
                .then()
                .statusCode(400)
                .body("field", equalTo("provider.settings.userFilter"));
        api.saveSettings(Map.of("userBase", Slapd.PEOPLE))
                .then()
                .statusCode(400)
                .body("field", equalTo("provider.settings.userBase"));

        assertThat(api.read().asString()).contains(Slapd.SERVICE).doesNotContain(Slapd.SERVICE_PASSWORD);
    }

    private SignOns create(Map<String, String> more) {
        return SignOns.create(server, "ldap", Slapd.settings(slapd.port, more));
    }
}
